package dev.lockstep.postgres.internal.value;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import java.math.BigDecimal;
import java.time.ZoneId;
import java.util.HexFormat;
import java.util.Objects;

/** Writes the values of one column, without their lengths. A value is never NULL here. */
public interface ValueEncoder {
  /** PostgreSQL counts from 2000-01-01. */
  long EPOCH_DAY = 10_957;

  void write(Vector column, int row, ByteSink out);

  /** Returns an encoder for one thread. Digits of a time beyond the microsecond are cut off. */
  static ValueEncoder of(Type type, boolean binary, ZoneId zone) {
    return binary ? binary(type, zone) : text(type, zone);
  }

  private static long number(Vector column, int row) {
    return ((LongVector) column).values()[row];
  }

  private static double real(Vector column, int row) {
    return ((DoubleVector) column).values()[row];
  }

  private static Object object(Vector column, int row) {
    return Objects.requireNonNull(column.get(row));
  }

  private static ValueEncoder text(Type type, ZoneId zone) {
    return switch (type.kind()) {
      case BOOLEAN -> (column, row, out) -> out.putByte(number(column, row) == 0 ? 'f' : 't');
      case TINYINT, SMALLINT, INTEGER, BIGINT ->
          (column, row, out) -> out.putNumber(number(column, row));
      case REAL -> (column, row, out) -> FloatText.putReal((float) real(column, row), out);
      case DOUBLE -> (column, row, out) -> FloatText.putDouble(real(column, row), out);
      case TEXT -> (column, row, out) -> out.putText((String) object(column, row));
      case DECIMAL, OTHER ->
          (column, row, out) -> out.putText(Values.format(object(column, row), type, zone));
      case BINARY ->
          (column, row, out) ->
              out.putText("\\x" + HexFormat.of().formatHex((byte[]) object(column, row)));
      case DATE -> {
        PostgresTimeText text = new PostgresTimeText(zone);
        yield (column, row, out) -> text.putDate(number(column, row), out);
      }
      case TIME -> (column, row, out) -> PostgresTimeText.putClock(number(column, row) / 1000, out);
      case TIMESTAMP -> {
        PostgresTimeText text = new PostgresTimeText(zone);
        int digits = type.precision();
        yield (column, row, out) -> {
          long micros = micros(number(column, row), digits);
          text.putTimestamp(
              Math.floorDiv(micros, PostgresTimeText.MICROS_PER_SECOND),
              Math.floorMod(micros, PostgresTimeText.MICROS_PER_SECOND),
              out);
        };
      }
      case DURATION ->
          (column, row, out) -> PostgresTimeText.putDuration(number(column, row) / 1000, out);
      case MONTHS -> (column, row, out) -> PostgresTimeText.putMonths(number(column, row), out);
    };
  }

  private static ValueEncoder binary(Type type, ZoneId zone) {
    return switch (type.kind()) {
      case BOOLEAN -> (column, row, out) -> out.putByte((int) number(column, row));
      case TINYINT, SMALLINT -> (column, row, out) -> out.putShort((int) number(column, row));
      case INTEGER -> (column, row, out) -> out.putInt((int) number(column, row));
      case BIGINT -> (column, row, out) -> out.putLong(number(column, row));
      case REAL ->
          (column, row, out) -> out.putInt(Float.floatToIntBits((float) real(column, row)));
      case DOUBLE -> (column, row, out) -> out.putLong(Double.doubleToLongBits(real(column, row)));
      case DECIMAL ->
          (column, row, out) -> BinaryNumeric.write((BigDecimal) object(column, row), out);
      case TEXT, OTHER -> text(type, zone);
      case BINARY -> (column, row, out) -> out.putBytes((byte[]) object(column, row));
      case DATE -> (column, row, out) -> out.putInt(narrow(number(column, row) - EPOCH_DAY));
      case TIME -> (column, row, out) -> out.putLong(number(column, row) / 1000);
      case TIMESTAMP -> {
        int digits = type.precision();
        yield (column, row, out) ->
            out.putLong(
                micros(number(column, row), digits) - EPOCH_DAY * PostgresTimeText.MICROS_PER_DAY);
      }
      case DURATION ->
          (column, row, out) -> {
            long micros = number(column, row) / 1000;
            out.putLong(micros % PostgresTimeText.MICROS_PER_DAY);
            out.putInt((int) (micros / PostgresTimeText.MICROS_PER_DAY));
            out.putInt(0);
          };
      case MONTHS ->
          (column, row, out) -> {
            out.putLong(0);
            out.putInt(0);
            out.putInt(narrow(number(column, row)));
          };
    };
  }

  private static long micros(long ticks, int digits) {
    if (digits > PostgresTimeText.MICRO_DIGITS) {
      return Math.floorDiv(ticks, 1000);
    }
    long factor = digits == PostgresTimeText.MICRO_DIGITS ? 1 : 1000;
    long most = Long.MAX_VALUE - EPOCH_DAY * PostgresTimeText.MICROS_PER_DAY;
    long bound = factor == 1 ? most : most / 1000;
    if (ticks < -bound || ticks > bound) {
      throw outOfRange();
    }
    return ticks * factor;
  }

  private static int narrow(long value) {
    if (value != (int) value) {
      throw outOfRange();
    }
    return (int) value;
  }

  private static RuntimeException outOfRange() {
    return ProtocolErrors.of(
        "22008", "A time is beyond the range of PostgreSQL's types; cast it to BIGINT");
  }
}
