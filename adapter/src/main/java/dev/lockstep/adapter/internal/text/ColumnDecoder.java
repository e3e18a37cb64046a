package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.TextCodes;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.engine.internal.time.WallClock;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.function.ObjIntConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Turns the cells of one column into vectors. */
final class ColumnDecoder {
  /** Longer text is no decimal of ours, and would take quadratic time to find out. */
  private static final int LONGEST_DECIMAL = 400;

  private static final int SERIAL_DAY_OF_1970 = 25_569;
  private static final int SERIAL_DAY_OF_10000 = 2_958_466;

  /** As durations are shown: {@code 2 days 03:04:05.5}. */
  private static final Pattern DURATION =
      Pattern.compile(
          "-?(?=\\d)(?:(\\d{1,9}) days?,? ?)?(?:(\\d{1,9}):([0-5]\\d):([0-5]\\d(?:\\.\\d{1,9})?))?");

  private static final int[] SECONDS_OF_PARTS = {86_400, 3600, 60, 1};

  private final String name;
  private final ColumnReading reading;
  private final Type type;
  private final CellText cells;
  private final DecodeBuffers buffers;
  private final NumberText number;
  private final TimestampText time;
  private final WallClock clock;

  /** What the last call of a {@code read} method found. */
  private long value;

  private boolean @Nullable [] nulls;
  private @Nullable ObjIntConsumer<MalformedText> misfits;

  ColumnDecoder(
      String name,
      ColumnReading reading,
      CellText cells,
      FileOptions options,
      ZoneId zone,
      DecodeBuffers buffers) {
    this.name = name;
    this.reading = reading;
    this.type = reading.type();
    this.cells = cells;
    this.buffers = buffers;
    this.number = new NumberText(reading.decimalComma());
    this.time = new TimestampText(options, zone, true);
    this.clock = new WallClock(zone);
  }

  /**
   * Decodes some cells.
   *
   * @param misfits if given, is told of each cell that does not fit the type, which is then NULL
   */
  Vector decode(Cells column, @Nullable ObjIntConsumer<MalformedText> misfits) {
    this.misfits = misfits;
    byte[] bytes = column.bytes();
    int[] bounds = column.bounds();
    int first = column.first();
    int stride = column.stride();
    int rows = column.rows();
    nulls = null;
    return switch (type.storage()) {
      case LONG -> longs(bytes, bounds, first, stride, rows);
      case DOUBLE -> doubles(bytes, bounds, first, stride, rows);
      case TEXT -> texts(bytes, bounds, first, stride, rows);
      case OBJECT -> objects(bytes, bounds, first, stride, rows);
    };
  }

  /** Decodes text, or returns null if a cell is malformed or the dictionary has outgrown a size. */
  @Nullable Vector decodeIfRepeating(Cells column, long mostBytes) {
    try {
      return buffers.textCodes(name).dictionary().bytes() > mostBytes ? null : decode(column, null);
    } catch (MalformedText e) {
      // The queries that read this column report it.
      return null;
    }
  }

  private Vector longs(byte[] bytes, int[] bounds, int first, int stride, int rows) {
    long[] values = new long[rows];
    for (int row = 0; row < rows; row++) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (!cells.isNull(bytes, from, to) && readLong(bytes, from, to)) {
        values[row] = value;
      } else {
        requireNull(bytes, from, to, row, rows);
      }
    }
    return new LongVector(values, nulls, rows);
  }

  private Vector doubles(byte[] bytes, int[] bounds, int first, int stride, int rows) {
    double[] values = new double[rows];
    boolean single = type.kind() == Type.Kind.REAL;
    for (int row = 0; row < rows; row++) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (!cells.isNull(bytes, from, to)
          && number.read(bytes, from, to)
          && (!single || fitsFloat())) {
        values[row] = single ? (float) number.toDouble() : number.toDouble();
      } else {
        requireNull(bytes, from, to, row, rows);
      }
    }
    return new DoubleVector(values, nulls, rows);
  }

  private boolean fitsFloat() {
    return !number.isFinite() || Float.isFinite((float) number.toDouble());
  }

  private Vector texts(byte[] bytes, int[] bounds, int first, int stride, int rows) {
    TextCodes textCodes = buffers.textCodes(name);
    textCodes.renew();
    Quoting quoting = cells.quoting();
    int[] codes = new int[rows];
    for (int row = 0; row < rows; row++) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (cells.isNull(bytes, from, to) && !quoting.isMarkedAsText(bytes, from)) {
        setNull(row, rows);
        continue;
      }
      // The opening quote is part of the key, since it changes what the bytes after it mean.
      int keyStart = from < to && quoting.isQuoted(bytes, from) ? from - 1 : from;
      int code = textCodes.find(bytes, keyStart, to);
      codes[row] =
          code >= 0 ? code : textCodes.add(bytes, keyStart, to, cells.text(bytes, from, to));
    }
    return new TextVector(codes, textCodes.dictionary(), nulls, rows);
  }

  private Vector objects(byte[] bytes, int[] bounds, int first, int stride, int rows) {
    @Nullable Object[] values = new Object[rows];
    for (int row = 0; row < rows; row++) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (type.kind() == Type.Kind.BINARY) {
        boolean absent = cells.isNull(bytes, from, to);
        boolean empty = from == to && cells.quoting().isMarkedAsText(bytes, from);
        values[row] = absent && !empty ? null : binary(CellText.raw(bytes, from, to));
      } else if (!cells.isNull(bytes, from, to) && number.read(bytes, from, to)) {
        values[row] = decimal(to - from);
      }
      if (values[row] == null) {
        requireNull(bytes, from, to, row, rows);
      }
    }
    return Unscaled.compact(new ObjectVector(values, nulls, rows), type);
  }

  private static byte @Nullable [] binary(String hex) {
    boolean valid = hex.length() % 2 == 0 && hex.chars().allMatch(HexFormat::isHexDigit);
    return valid ? HexFormat.of().parseHex(hex) : null;
  }

  private @Nullable BigDecimal decimal(int length) {
    if (!number.isFinite() || length > LONGEST_DECIMAL) {
      return null;
    }
    BigDecimal rounded = number.toDecimal().setScale(type.scale(), RoundingMode.HALF_UP);
    return rounded.precision() <= type.precision() ? rounded : null;
  }

  private boolean readLong(byte[] bytes, int from, int to) {
    switch (type.kind()) {
      case TIMESTAMP -> {
        return switch (reading.epochDigits()) {
          case ColumnReading.SPELLED ->
              readTimestamp(bytes, from, to) || readOpenEnd(bytes, from, to, OpenEnds.FUTURE);
          case ColumnReading.SERIAL_DAYS -> readSerialDays(bytes, from, to);
          default -> readScaled(bytes, from, to, type.precision() - reading.epochDigits());
        };
      }
      case DATE -> {
        value = time.read(bytes, from, to) ? time.date().day(reading.order()) : DateText.INVALID;
        return value != DateText.INVALID || readOpenEnd(bytes, from, to, OpenEnds.LAST_DAY);
      }
      case DURATION -> {
        return readDuration(CellText.raw(bytes, from, to));
      }
      case TIME -> {
        boolean found = time.readTimeOfDay(bytes, from, to);
        value = time.nanoOfDay();
        return found;
      }
      case BOOLEAN -> {
        boolean digit = to - from == 1 && (bytes[from] == '0' || bytes[from] == '1');
        value = digit ? bytes[from] - '0' : CellText.truth(bytes, from, to);
        return value >= 0;
      }
      default -> {
        return readScaled(bytes, from, to, 0) && fits(value);
      }
    }
  }

  private boolean readOpenEnd(byte[] bytes, int from, int to, long future) {
    boolean infinite = number.read(bytes, from, to) && number.isInfinite();
    value = infinite && number.toDouble() < 0 ? -future : future;
    return infinite;
  }

  private boolean readDuration(String cell) {
    Matcher parts = DURATION.matcher(cell);
    if (!parts.matches()) {
      return false;
    }
    BigDecimal seconds = BigDecimal.ZERO;
    for (int part = 0; part < SECONDS_OF_PARTS.length; part++) {
      String count = parts.group(part + 1);
      seconds =
          count == null
              ? seconds
              : seconds.add(
                  new BigDecimal(count).multiply(BigDecimal.valueOf(SECONDS_OF_PARTS[part])));
    }
    BigInteger nanos =
        (cell.startsWith("-") ? seconds.negate() : seconds).movePointRight(9).toBigInteger();
    value = nanos.longValue();
    return nanos.bitLength() < Long.SIZE;
  }

  private boolean fits(long whole) {
    return switch (type.kind()) {
      case TINYINT -> whole == (byte) whole;
      case SMALLINT -> whole == (short) whole;
      case INTEGER -> whole == (int) whole;
      default -> true;
    };
  }

  /** Reads a number times a power of ten. Only a timestamp may lose a fraction. */
  private boolean readScaled(byte[] bytes, int from, int to, int power) {
    if (!number.read(bytes, from, to) || !number.isFinite() || to - from > LONGEST_DECIMAL) {
      return false;
    }
    int shift = power - number.scale();
    try {
      if (number.isShort() && shift >= 0) {
        value = Math.multiplyExact(number.unscaled(), Timestamps.ticksPerSecond(shift));
      } else {
        boolean timestamp = type.kind() == Type.Kind.TIMESTAMP;
        RoundingMode rounding = timestamp ? RoundingMode.FLOOR : RoundingMode.UNNECESSARY;
        value = number.toDecimal().scaleByPowerOfTen(power).setScale(0, rounding).longValueExact();
      }
      return true;
    } catch (ArithmeticException e) {
      return false;
    }
  }

  private boolean readTimestamp(byte[] bytes, int from, int to) {
    long day = time.read(bytes, from, to) ? time.date().day(reading.order()) : DateText.INVALID;
    if (day == DateText.INVALID) {
      return false;
    }
    return setTimestamp(time.epochSecond(day, clock), time.nanos());
  }

  /** Spreadsheets keep local times, to the millisecond. */
  private boolean readSerialDays(byte[] bytes, int from, int to) {
    if (!number.read(bytes, from, to) || !(Math.abs(number.toDouble()) < SERIAL_DAY_OF_10000)) {
      return false;
    }
    long millis = Math.round((number.toDouble() - SERIAL_DAY_OF_1970) * 86_400_000);
    long local = Math.floorDiv(millis, 1000);
    return setTimestamp(
        local - clock.offsetOfReading(local), Math.floorMod(millis, 1000) * 1_000_000);
  }

  private boolean setTimestamp(long second, int nanos) {
    if (OpenEnds.fitsNanoseconds(second)) {
      value =
          type.precision() == 6
              ? second * 1_000_000 + nanos / 1000
              : type.precision() == 3
                  ? second * 1000 + nanos / 1_000_000
                  : second * Timestamps.NANOS_PER_SECOND + nanos;
    } else {
      try {
        value = Timestamps.fromInstant(Instant.ofEpochSecond(second, nanos), type.precision());
      } catch (LockstepException e) {
        return false;
      }
    }
    return true;
  }

  private void requireNull(byte[] bytes, int from, int to, int row, int rows) {
    if (!cells.isNull(bytes, from, to) && !cells.isPlaceholder(bytes, from, to)) {
      if (misfits == null) {
        throw misfit(bytes, from, to);
      }
      misfits.accept(misfit(bytes, from, to), row);
    }
    setNull(row, rows);
  }

  private void setNull(int row, int rows) {
    if (nulls == null) {
      nulls = new boolean[rows];
    }
    nulls[row] = true;
  }

  private MalformedText misfit(byte[] bytes, int from, int to) {
    boolean dated = type.kind() == Type.Kind.TIMESTAMP || type.kind() == Type.Kind.DATE;
    return new MalformedText(
        from,
        "%s in the column %s is not a valid %s; mend it, or set %snullstr, types or ignore_errors"
            .formatted(
                Values.quote(CellText.raw(bytes, from, to)),
                Values.quote(name),
                type,
                dated ? "date_order, timestamp_format, time_zone, " : ""));
  }
}
