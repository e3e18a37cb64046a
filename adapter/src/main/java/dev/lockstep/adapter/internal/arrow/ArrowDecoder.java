package dev.lockstep.adapter.internal.arrow;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Utf8;
import com.google.common.collect.Iterables;
import com.google.common.primitives.Bytes;
import dev.lockstep.adapter.internal.arrow.ArrowBody.Part;
import dev.lockstep.adapter.internal.arrow.ArrowField.Layout;
import dev.lockstep.adapter.internal.arrow.ArrowField.Slot;
import dev.lockstep.adapter.internal.arrow.ArrowField.Storage;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StoredDecimals;
import dev.lockstep.adapter.internal.io.TextCodes;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Turns the buffers of one field in one message into vectors. */
final class ArrowDecoder {
  private static final int LONGEST_INLINE = 12;

  private final ArrowField field;
  private final Storage storage;
  private final ArrowBody body;
  private final ZoneId zone;
  private final DecodeBuffers buffers;
  private final @Nullable Vector dictionary;

  /** The number of the buffer that has a value, an index, an offset or a view for each row. */
  private final int values;

  /** Takes the values of the field's dictionary, if it has one. */
  ArrowDecoder(
      ArrowField field,
      ArrowBody body,
      @Nullable Vector dictionary,
      ZoneId zone,
      DecodeBuffers buffers) {
    this.field = field;
    this.storage = field.dictionary() == null ? field.storage() : field.dictionary().indexes();
    this.body = body;
    this.dictionary = dictionary;
    this.zone = zone;
    this.buffers = buffers;
    this.values = body.firstBuffer(field.slot()) + 1;
  }

  /** Returns about how much memory a row takes, in a message of so many. */
  double bytesPerRow(int rows) {
    boolean views = storage.layout() == Layout.VIEWS;
    int strings =
        views ? body.stringBuffers(field.slot()) : storage.layout() == Layout.OFFSETS ? 1 : 0;
    double bytes =
        IntStream.rangeClosed(1, strings).mapToDouble(i -> body.length(values + i)).sum();
    return Math.max(Long.BYTES, storage.width())
        + (views || strings > 0 ? 2 * bytes / rows + TextCodes.BYTES_PER_TEXT : 0);
  }

  Vector read(int first, int rows) {
    if (storage.layout() == Layout.NOTHING) {
      return new VectorBuilder(field.type(), 1).build().gather(none(rows), rows);
    }
    int count = storage.layout() == Layout.OFFSETS && rows > 0 ? rows + 1 : rows;
    // Asked first, since it shows that there are so many rows before anything is allocated for
    // them.
    check(
        body.length(values)
            >= (storage.layout() == Layout.BITS ? rows / 8 : (long) count * storage.width()),
        "a buffer ends before its values do");
    boolean[] nulls = nulls(first, rows);
    if (storage.layout() == Layout.BITS) {
      return new LongVector(bits(first, rows), nulls, rows);
    }
    Part part =
        body.part(values, (long) first * storage.width(), (long) count * storage.width(), 0);
    if (dictionary != null) {
      return lookUp(dictionary, integers(part, rows), nulls);
    }
    return switch (field.type().storage()) {
      case LONG ->
          new LongVector(
              adjust(
                  storage.layout() == Layout.INTERVAL
                      ? intervals(part, rows, nulls)
                      : integers(part, rows),
                  nulls),
              nulls,
              rows);
      case DOUBLE -> new DoubleVector(doubles(part, rows), nulls, rows);
      case TEXT -> texts(part, rows, nulls);
      case OBJECT -> objects(part, rows, nulls);
    };
  }

  private static int[] none(int rows) {
    int[] indexes = new int[rows];
    Arrays.fill(indexes, -1);
    return indexes;
  }

  private boolean @Nullable [] nulls(int first, int rows) {
    boolean[] nulls = null;
    for (Slot slot : Iterables.concat(field.structs(), List.of(field.slot()))) {
      if (body.hasNulls(slot)) {
        Part bits = bitsOf(body.firstBuffer(slot), first, rows);
        nulls = nulls == null ? new boolean[rows] : nulls;
        for (int row = 0; row < rows; row++) {
          nulls[row] |= bit(bits, first % 8 + row) == 0;
        }
      }
    }
    return nulls;
  }

  private long[] bits(int first, int rows) {
    Part bits = bitsOf(values, first, rows);
    long[] truths = new long[rows];
    for (int row = 0; row < rows; row++) {
      truths[row] = bit(bits, first % 8 + row);
    }
    return truths;
  }

  private Part bitsOf(int buffer, int first, int rows) {
    return body.part(buffer, first / 8, (first % 8 + 7L + rows) / 8, 0);
  }

  private static int bit(Part bits, int index) {
    return bits.bytes()[bits.from() + index / 8] >>> (index % 8) & 1;
  }

  private long[] integers(Part part, int rows) {
    long[] numbers = new long[rows];
    int width = storage.width();
    if (width == Long.BYTES) {
      ByteBuffer.wrap(part.bytes(), part.from(), part.length())
          .order(ByteOrder.LITTLE_ENDIAN)
          .asLongBuffer()
          .get(numbers);
      return numbers;
    }
    int unused = Long.SIZE - Byte.SIZE * width;
    boolean signed = storage.layout() != Layout.UNSIGNED;
    for (int row = 0; row < rows; row++) {
      long high = LittleEndian.getLong(part.bytes(), part.from() + row * width) << unused;
      numbers[row] = signed ? high >> unused : high >>> unused;
    }
    return numbers;
  }

  private long[] intervals(Part part, int rows, boolean @Nullable [] nulls) {
    long[] nanos = new long[rows];
    boolean wide = storage.width() > Long.BYTES;
    for (int row = 0; row < rows; row++) {
      if (nulls == null || !nulls[row]) {
        int at = part.from() + row * storage.width();
        if (wide && LittleEndian.getInt(part.bytes(), at) != 0) {
          throw new MalformedFile("an interval has months, so it is no fixed length of time");
        }
        long days = LittleEndian.getInt(part.bytes(), wide ? at + 4 : at);
        long rest =
            wide
                ? LittleEndian.getLong(part.bytes(), at + 8)
                : 1_000_000L * LittleEndian.getInt(part.bytes(), at + 4);
        nanos[row] = Math.addExact(Math.multiplyExact(days, Timestamps.NANOS_PER_DAY), rest);
      }
    }
    return nanos;
  }

  /** What lies under a NULL may be anything, so it is cleared first. */
  private long[] adjust(long[] numbers, boolean @Nullable [] nulls) {
    for (int row = 0; nulls != null && row < numbers.length; row++) {
      numbers[row] = nulls[row] ? 0 : numbers[row];
    }
    for (int row = 0; storage.layout() == Layout.DATE_MILLIS && row < numbers.length; row++) {
      numbers[row] =
          Math.toIntExact(Math.floorDiv(numbers[row], 1000 * Timestamps.SECONDS_PER_DAY));
    }
    boolean timestamp = field.type().kind() == Type.Kind.TIMESTAMP;
    for (int row = 0; storage.factor() != 1 && row < numbers.length; row++) {
      numbers[row] =
          timestamp && OpenEnds.isOpen(numbers[row])
              ? numbers[row]
              : Math.multiplyExact(numbers[row], storage.factor());
    }
    if (storage.local() && !zone.normalized().equals(ZoneOffset.UTC)) {
      WallClock clock = new WallClock(zone);
      long perSecond = Timestamps.ticksPerSecond(field.type().precision());
      Arrays.setAll(numbers, row -> OpenEnds.ofReading(numbers[row], perSecond, clock));
    }
    return numbers;
  }

  private double[] doubles(Part part, int rows) {
    double[] numbers = new double[rows];
    ByteBuffer bytes =
        ByteBuffer.wrap(part.bytes(), part.from(), part.length()).order(ByteOrder.LITTLE_ENDIAN);
    if (storage.width() == Double.BYTES) {
      bytes.asDoubleBuffer().get(numbers);
    } else {
      for (int row = 0; row < rows; row++) {
        numbers[row] =
            storage.width() == Float.BYTES
                ? bytes.getFloat()
                : LittleEndian.getHalf(part.bytes(), part.from() + 2 * row);
      }
    }
    return numbers;
  }

  private static Vector lookUp(Vector dictionary, long[] indexes, boolean @Nullable [] nulls) {
    int[] rows = none(indexes.length);
    for (int row = 0; row < rows.length; row++) {
      if (nulls == null || !nulls[row]) {
        check(
            indexes[row] >= 0 && indexes[row] < dictionary.size(),
            "a value is not in its dictionary");
        rows[row] = (int) indexes[row];
      }
    }
    return dictionary.gather(rows, rows.length);
  }

  private Vector texts(Part part, int rows, boolean @Nullable [] nulls) {
    TextCodes textCodes = buffers.textCodes(field.name());
    textCodes.renew();
    int[] codes = new int[rows];
    forEachString(
        part,
        rows,
        nulls,
        (row, bytes, from, to) -> {
          int code = textCodes.find(bytes, from, to);
          if (code < 0) {
            check(Utf8.isWellFormed(bytes, from, to - from), "a text is not valid UTF-8");
            code = textCodes.add(bytes, from, to, new String(bytes, from, to - from, UTF_8));
          }
          codes[row] = code;
        });
    return new TextVector(codes, textCodes.dictionary(), nulls, rows);
  }

  private Vector objects(Part part, int rows, boolean @Nullable [] nulls) {
    @Nullable Object[] objects = new Object[rows];
    forEachString(
        part,
        rows,
        nulls,
        (row, bytes, from, to) -> {
          byte[] own = Arrays.copyOfRange(bytes, from, to);
          if (field.type().kind() == Type.Kind.BINARY) {
            objects[row] = own;
          } else {
            Bytes.reverse(own);
            objects[row] =
                storage.layout() == Layout.UNSIGNED
                    ? new BigDecimal(new BigInteger(1, own))
                    : StoredDecimals.value(own, 0, own.length, field.type());
          }
        });
    return Unscaled.compact(new ObjectVector(objects, nulls, rows), field.type());
  }

  /** Takes the bytes of one row's value. */
  private interface StringSink {
    void accept(int row, byte[] bytes, int from, int to);
  }

  private void forEachString(Part part, int rows, boolean @Nullable [] nulls, StringSink sink) {
    boolean offsets = storage.layout() == Layout.OFFSETS && rows > 0;
    long start = offsets ? offset(part, 0) : 0;
    Part strings = offsets ? body.part(values + 1, start, offset(part, rows) - start, 1) : part;
    for (int row = 0; row < rows; row++) {
      if (nulls != null && nulls[row]) {
        continue;
      }
      if (storage.layout() == Layout.VIEWS) {
        view(part.bytes(), part.from() + row * storage.width(), row, sink);
      } else {
        long from = offsets ? offset(part, row) - start : (long) row * storage.width();
        long to = offsets ? offset(part, row + 1) - start : from + storage.width();
        check(
            from >= 0 && from <= to && to <= strings.length(), "a string lies outside its buffer");
        sink.accept(row, strings.bytes(), strings.from() + (int) from, strings.from() + (int) to);
      }
    }
  }

  private long offset(Part part, int row) {
    int at = part.from() + row * storage.width();
    return storage.width() == Long.BYTES
        ? LittleEndian.getLong(part.bytes(), at)
        : LittleEndian.getInt(part.bytes(), at);
  }

  private void view(byte[] views, int at, int row, StringSink sink) {
    int length = LittleEndian.getInt(views, at);
    check(length >= 0, "a string has a negative length");
    if (length <= LONGEST_INLINE) {
      sink.accept(row, views, at + 4, at + 4 + length);
      return;
    }
    int buffer = LittleEndian.getInt(views, at + 8);
    int from = LittleEndian.getInt(views, at + 12);
    check(
        buffer >= 0 && buffer < body.stringBuffers(field.slot()),
        "a string lies outside its buffer");
    Part strings = body.whole(values + 1 + buffer);
    check(from >= 0 && length <= strings.length() - from, "a string lies outside its buffer");
    sink.accept(row, strings.bytes(), from, from + length);
  }
}
