package dev.lockstep.engine.internal.sort;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.TextCompactor;
import dev.lockstep.engine.internal.Unscaled;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns batches into blocks of bytes that any JVM can read by themselves, and back. Spill files and
 * shuffles use it; nothing keeps a block beyond one query. One thread uses it at a time.
 */
public final class BatchCodec {
  private static final long USUAL_SHARED_BYTES = 16 << 20;
  private static final int MAX_SCALE = 1_000_000;

  private final List<Type> types;

  /**
   * The decoded blocks of a column share a dictionary, which makes them cheap to combine, until the
   * dictionaries outgrow their room. The largest then goes, and each later block has its own.
   */
  private final @Nullable Dictionary[] dictionaries;

  private final long sharedBytes;

  /** The column in hand, as whole numbers. */
  private long[] numbers = {};

  private ByteBuffer output = allocate(1024);

  public BatchCodec(List<Type> types) {
    this(types, USUAL_SHARED_BYTES);
  }

  /** Creates a codec whose decoded blocks share up to so many bytes of strings. */
  BatchCodec(List<Type> types, long sharedBytes) {
    this.types = types;
    this.sharedBytes = sharedBytes;
    this.dictionaries = new Dictionary[types.size()];
    for (int column = 0; column < dictionaries.length; column++) {
      boolean shares = sharedBytes > 0 && types.get(column).storage() == Type.Storage.TEXT;
      dictionaries[column] = shares ? new Dictionary() : null;
    }
  }

  public byte[] encode(Batch batch) {
    ByteBuffer block = encodeAfter(0, batch);
    byte[] bytes = new byte[block.limit()];
    block.get(bytes);
    return bytes;
  }

  /** Returns a block after so many free bytes, in a buffer that is good until the next call. */
  ByteBuffer encodeAfter(int header, Batch batch) {
    int size = batch.size();
    output.clear().position(header).putInt(size);
    makeRoomForNumbers(size);
    for (int column = 0; column < batch.width(); column++) {
      Vector vector = batch.column(column);
      boolean[] nulls = vector.nulls();
      room(1 + size).put((byte) (nulls != null ? 1 : 0));
      for (int row = 0; nulls != null && row < size; row++) {
        output.put((byte) (nulls[row] ? 1 : 0));
      }
      if (vector instanceof LongVector longs) {
        putNumbers(longs.values(), size);
      } else if (vector instanceof DoubleVector doubles) {
        putDoubles(doubles.values(), size);
      } else if (vector instanceof TextVector text) {
        putText(text);
      } else {
        putObjects(vector);
      }
    }
    return output.flip();
  }

  /** Reads the block with which an array begins. */
  public Batch decode(byte[] block) {
    ByteBuffer input = ByteBuffer.wrap(block).order(ByteOrder.LITTLE_ENDIAN);
    int size = input.getInt();
    makeRoomForNumbers(size);
    Vector[] columns = new Vector[types.size()];
    for (int column = 0; column < columns.length; column++) {
      boolean[] nulls = input.get() == 0 ? null : new boolean[size];
      for (int row = 0; nulls != null && row < size; row++) {
        nulls[row] = input.get() != 0;
      }
      columns[column] =
          switch (types.get(column).storage()) {
            case LONG -> new LongVector(getNumbers(input, new long[size], size), nulls, size);
            case DOUBLE -> new DoubleVector(getDoubles(input, size), nulls, size);
            case TEXT -> getText(input, column, nulls, size);
            case OBJECT -> getObjects(input, types.get(column), nulls, size);
          };
    }
    return new Batch(size, columns);
  }

  private void makeRoomForNumbers(int size) {
    if (numbers.length < size) {
      numbers = new long[2 * size];
    }
  }

  /** Writes the least number, and each one's distance from it in as few bytes as the greatest. */
  private void putNumbers(long[] values, int size) {
    long least = Long.MAX_VALUE;
    long greatest = Long.MIN_VALUE;
    for (int i = 0; i < size; i++) {
      least = Math.min(least, values[i]);
      greatest = Math.max(greatest, values[i]);
    }
    int width = Long.BYTES - Long.numberOfLeadingZeros(greatest - least) / Byte.SIZE;
    ByteBuffer bytes = room(1 + 2 * Long.BYTES + size * width).put((byte) width).putLong(least);
    int start = output.position();
    // Each write spills into the next number's place, and the last into some padding.
    for (int i = 0; i < size; i++) {
      bytes.putLong(start + i * width, values[i] - least);
    }
    output.position(start + size * width).putLong(0);
  }

  private static long[] getNumbers(ByteBuffer input, long[] values, int size) {
    int width = input.get();
    long least = input.getLong();
    long mask = width == Long.BYTES ? -1 : (1L << (width * Byte.SIZE)) - 1;
    int start = input.position();
    for (int i = 0; i < size; i++) {
      values[i] = least + (input.getLong(start + i * width) & mask);
    }
    input.position(start + size * width + Long.BYTES);
    return values;
  }

  /** Prices and readings mostly have few decimals, and are then far shorter as whole numbers. */
  private void putDoubles(double[] values, int size) {
    int scale = 1;
    while (scale <= MAX_SCALE && !scaleExactly(values, size, scale)) {
      scale *= 100;
    }
    for (int i = 0; scale > MAX_SCALE && i < size; i++) {
      numbers[i] = Double.doubleToRawLongBits(values[i]);
    }
    room(Integer.BYTES).putInt(scale);
    putNumbers(numbers, size);
  }

  private boolean scaleExactly(double[] values, int size, int scale) {
    for (int i = 0; i < size; i++) {
      numbers[i] = (long) Math.rint(values[i] * scale);
      double restored = (double) numbers[i] / scale;
      if (Double.doubleToRawLongBits(restored) != Double.doubleToRawLongBits(values[i])) {
        return false;
      }
    }
    return true;
  }

  private double[] getDoubles(ByteBuffer input, int size) {
    int scale = input.getInt();
    long[] written = getNumbers(input, numbers, size);
    double[] values = new double[size];
    for (int i = 0; i < size; i++) {
      values[i] =
          scale > MAX_SCALE ? Double.longBitsToDouble(written[i]) : (double) written[i] / scale;
    }
    return values;
  }

  private void putText(TextVector text) {
    int[] codes = new int[text.size()];
    String[] strings = TextCompactor.renumber(text, codes);
    room(Integer.BYTES).putInt(strings.length);
    for (String string : strings) {
      putString(string);
    }
    for (int row = 0; row < codes.length; row++) {
      numbers[row] = codes[row];
    }
    putNumbers(numbers, codes.length);
  }

  /** Writes characters as Java has them, since UTF-8 would lose half of a surrogate pair. */
  private void putString(String text) {
    int length = text.length();
    int start = room(Integer.BYTES + length).position() + Integer.BYTES;
    byte[] bytes = output.array();
    int offset = output.arrayOffset() + start;
    int bits = 0;
    for (int i = 0; i < length; i++) {
      char character = text.charAt(i);
      bytes[offset + i] = (byte) character;
      bits |= character;
    }
    if (bits < 256) {
      output.putInt(length).position(start + length);
    } else {
      room(Integer.BYTES + 2 * length).putInt(-length).asCharBuffer().put(text);
      output.position(start + 2 * length);
    }
  }

  private static String getString(ByteBuffer input) {
    int length = input.getInt();
    int start = input.position();
    if (length >= 0) {
      input.position(start + length);
      return new String(input.array(), input.arrayOffset() + start, length, ISO_8859_1);
    }
    char[] characters = new char[-length];
    input.asCharBuffer().get(characters);
    input.position(start - 2 * length);
    return new String(characters);
  }

  private Vector getText(ByteBuffer input, int column, boolean @Nullable [] nulls, int size) {
    String[] strings = new String[input.getInt()];
    Arrays.setAll(strings, index -> getString(input));
    long[] written = getNumbers(input, numbers, size);
    int[] codes = new int[size];
    Dictionary shared = dictionaries[column];
    int[] translation = new int[strings.length];
    Arrays.setAll(translation, index -> shared == null ? index : shared.add(strings[index]));
    for (int row = 0; row < size; row++) {
      codes[row] = translation[(int) written[row]];
    }
    if (shared == null) {
      return new TextVector(codes, Dictionary.ofDistinct(strings), nulls, size);
    }
    stopSharingIfFull();
    return new TextVector(codes, shared, nulls, size);
  }

  private void stopSharingIfFull() {
    long total = 0;
    long most = -1;
    int largest = 0;
    for (int column = 0; column < dictionaries.length; column++) {
      Dictionary dictionary = dictionaries[column];
      long bytes = dictionary == null ? 0 : dictionary.bytes();
      total += bytes;
      largest = bytes > most ? column : largest;
      most = Math.max(most, bytes);
    }
    if (total > sharedBytes) {
      dictionaries[largest] = null;
    }
  }

  private void putObjects(Vector vector) {
    for (int row = 0; row < vector.size(); row++) {
      Object value = vector.get(row);
      if (value instanceof BigDecimal decimal) {
        room(Integer.BYTES).putInt(decimal.scale());
        putBytes(decimal.unscaledValue().toByteArray());
      } else if (value != null) {
        putBytes((byte[]) value);
      }
    }
  }

  private static Vector getObjects(
      ByteBuffer input, Type type, boolean @Nullable [] nulls, int size) {
    boolean isDecimal = type.kind() == Type.Kind.DECIMAL;
    @Nullable Object[] values = new Object[size];
    for (int row = 0; row < size; row++) {
      if (nulls == null || !nulls[row]) {
        int scale = isDecimal ? input.getInt() : 0;
        byte[] bytes = new byte[input.getInt()];
        input.get(bytes);
        values[row] = isDecimal ? decimal(new BigInteger(bytes), scale) : bytes;
      }
    }
    return Unscaled.compact(new ObjectVector(values, nulls, size), type);
  }

  /** A decimal that is made from a BigInteger keeps it, at three times the size. */
  private static BigDecimal decimal(BigInteger digits, int scale) {
    return digits.bitLength() < Long.SIZE
        ? BigDecimal.valueOf(digits.longValue(), scale)
        : new BigDecimal(digits, scale);
  }

  private void putBytes(byte[] value) {
    room(Integer.BYTES + value.length).putInt(value.length).put(value);
  }

  private ByteBuffer room(int length) {
    if (output.remaining() < length) {
      output = allocate(2 * (output.position() + length)).put(output.flip());
    }
    return output;
  }

  private static ByteBuffer allocate(int capacity) {
    return ByteBuffer.allocate(capacity).order(ByteOrder.LITTLE_ENDIAN);
  }
}
