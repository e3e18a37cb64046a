package dev.lockstep.adapter.internal.parquet;

import static dev.lockstep.adapter.internal.io.MalformedFile.check;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Utf8;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StoredDecimals;
import dev.lockstep.adapter.internal.io.TextCodes;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Unscaled;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Turns the 64-bit values that {@link PageDecoder}s give into the vectors of one field. */
final class ParquetVectorMaker {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final int LONGEST_DECIMAL_BYTES = 64;

  private final ParquetField field;
  private final Type type;
  private final DecodeBuffers buffers;

  /** Whether the values are the digits of decimals. */
  private final boolean unscaled;

  private final @Nullable TextCodes textCodes;
  private final @Nullable WallClock clock;

  /** The decimals and byte arrays of the next vector; the decoders carry their indexes. */
  private final List<Object> objects = new ArrayList<>();

  ParquetVectorMaker(ParquetField field, ZoneId zone, DecodeBuffers buffers) {
    this.field = field;
    this.type = field.type();
    this.buffers = buffers;
    this.unscaled =
        type.kind() == Kind.DECIMAL
            && (field.physical().isBytes()
                ? type.precision() <= Unscaled.MOST_DIGITS
                : field.meaning().form() != Form.UNSIGNED);
    this.textCodes = type.kind() == Kind.TEXT ? buffers.textCodes(field.name()) : null;
    boolean shifted =
        field.meaning().form() == Form.LOCAL && !zone.normalized().getId().equals("Z");
    this.clock = shifted ? new WallClock(zone) : null;
  }

  /** Call this between batches. It returns whether the codes of text have lost their meaning. */
  boolean renew() {
    return textCodes != null && textCodes.renew();
  }

  /** Returns an array to decode into, which becomes the vector's own where it can. */
  long[] buffer(int rows) {
    return type.storage() == Type.Storage.LONG || unscaled ? new long[rows] : buffers.longs(rows);
  }

  /** Returns the 64 bits that stand for a stored string of bytes. */
  long fromBytes(byte[] bytes, int from, int length) {
    if (textCodes != null) {
      int code = textCodes.find(bytes, from, from + length);
      return code >= 0
          ? code
          : textCodes.add(bytes, from, from + length, text(bytes, from, length));
    }
    if (type.kind() == Kind.DURATION || type.kind() == Kind.MONTHS) {
      return fromInterval(bytes, from);
    }
    if (type.kind() == Kind.TIMESTAMP) {
      return fromJulian(
          LittleEndian.getInt(bytes, from + Long.BYTES), LittleEndian.getLong(bytes, from));
    }
    if (type.kind() == Kind.REAL) {
      return Float.floatToRawIntBits(LittleEndian.getHalf(bytes, from));
    }
    if (unscaled) {
      return digits(bytes, from, length);
    }
    objects.add(
        type.kind() == Kind.DECIMAL
            ? decimal(bytes, from, length)
            : Arrays.copyOfRange(bytes, from, from + length));
    return objects.size() - 1L;
  }

  Vector vector(long[] values, boolean @Nullable [] nulls, int rows) {
    return switch (type.storage()) {
      case LONG -> new LongVector(adjust(values, rows), nulls, rows);
      case DOUBLE -> new DoubleVector(doubles(values, rows), nulls, rows);
      case TEXT -> {
        int[] codes = new int[rows];
        for (int row = 0; row < rows; row++) {
          codes[row] = (int) values[row];
        }
        yield texts(codes, nulls, rows);
      }
      case OBJECT -> {
        if (unscaled) {
          yield ObjectVector.ofUnscaled(new LongVector(values, nulls, rows), type.scale());
        }
        @Nullable Object[] made = new Object[rows];
        for (int row = 0; row < rows; row++) {
          made[row] = nulls != null && nulls[row] ? null : object(values[row]);
        }
        objects.clear();
        yield Unscaled.compact(new ObjectVector(made, nulls, rows), type);
      }
    };
  }

  Vector texts(int[] codes, boolean @Nullable [] nulls, int rows) {
    return new TextVector(codes, requireNonNull(textCodes).dictionary(), nulls, rows);
  }

  /** Returns an array for values that are passed over. */
  long[] scratch(int rows) {
    return buffers.longs(rows);
  }

  /** Returns an array for ids, which every column uses in its turn. */
  int[] idBuffer(int rows) {
    return buffers.ints(rows);
  }

  private long[] adjust(long[] values, int rows) {
    for (int row = 0; field.meaning().form() == Form.UNSIGNED && row < rows; row++) {
      values[row] &= 0xFFFFFFFFL;
    }
    long factor = field.meaning().factor();
    try {
      for (int row = 0; factor != 1 && row < rows; row++) {
        values[row] = Math.multiplyExact(values[row], factor);
      }
      long perSecond = Timestamps.ticksPerSecond(type.precision());
      for (int row = 0; clock != null && row < rows; row++) {
        values[row] = OpenEnds.ofReading(values[row], perSecond, clock);
      }
    } catch (ArithmeticException e) {
      throw new MalformedFile("a value is outside the range of " + type);
    }
    return values;
  }

  private double[] doubles(long[] bits, int rows) {
    double[] values = new double[rows];
    if (type.kind() == Kind.REAL) {
      for (int row = 0; row < rows; row++) {
        values[row] = Float.intBitsToFloat((int) bits[row]);
      }
    } else {
      for (int row = 0; row < rows; row++) {
        values[row] = Double.longBitsToDouble(bits[row]);
      }
    }
    return values;
  }

  private Object object(long value) {
    if (field.physical().isBytes()) {
      return objects.get((int) value);
    }
    return value < 0 && field.meaning().form() == Form.UNSIGNED
        ? new BigDecimal(Long.toUnsignedString(value))
        : BigDecimal.valueOf(value, type.scale());
  }

  private String text(byte[] bytes, int from, int length) {
    if (field.meaning().form() == Form.UUID) {
      ByteBuffer halves = ByteBuffer.wrap(bytes, from, 2 * Long.BYTES);
      return new UUID(halves.getLong(), halves.getLong()).toString();
    }
    if (!Utf8.isWellFormed(bytes, from, length)) {
      throw new MalformedFile("a text is not valid UTF-8; the option types can make it VARBINARY");
    }
    return new String(bytes, from, length, UTF_8);
  }

  private long digits(byte[] bytes, int from, int length) {
    if (length > 0 && length <= Long.BYTES) {
      long digits =
          Long.reverseBytes(LittleEndian.getLong(bytes, from)) >> Byte.SIZE * (Long.BYTES - length);
      long limit = Unscaled.power(type.precision());
      if (digits > -limit && digits < limit) {
        return digits;
      }
    }
    return decimal(bytes, from, length).unscaledValue().longValue();
  }

  private BigDecimal decimal(byte[] bytes, int from, int length) {
    check(length > 0 && length <= LONGEST_DECIMAL_BYTES, "a decimal has an impossible length");
    return StoredDecimals.value(bytes, from, length, type);
  }

  /** The parts are unsigned by the format, but DuckDB writes negative months and days. */
  private long fromInterval(byte[] bytes, int from) {
    int months = LittleEndian.getInt(bytes, from);
    long millis =
        LittleEndian.getInt(bytes, from + 4) * 86_400_000L
            + Integer.toUnsignedLong(LittleEndian.getInt(bytes, from + 8));
    boolean inMonths = type.kind() == Kind.MONTHS;
    if (inMonths ? millis != 0 : months != 0 || Math.abs(millis) > Long.MAX_VALUE / 1_000_000) {
      throw new MalformedFile("an interval does not fit " + type);
    }
    return inMonths ? months : millis * 1_000_000;
  }

  private long fromJulian(int day, long nanos) {
    long perDay = Timestamps.SECONDS_PER_DAY * Timestamps.ticksPerSecond(type.precision());
    try {
      return Math.addExact(
          Math.multiplyExact(day - JULIAN_DAY_OF_EPOCH, perDay),
          Math.floorDiv(nanos, Timestamps.nanosPerTick(type.precision())));
    } catch (ArithmeticException e) {
      throw new MalformedFile(
          "a time is outside the range of " + type + "; the option types can make it TIMESTAMP(6)");
    }
  }
}
