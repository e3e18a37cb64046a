package dev.lockstep.adapter.internal.parquet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.apache.parquet.format.Type.BOOLEAN;
import static org.apache.parquet.format.Type.BYTE_ARRAY;
import static org.apache.parquet.format.Type.DOUBLE;
import static org.apache.parquet.format.Type.FIXED_LEN_BYTE_ARRAY;
import static org.apache.parquet.format.Type.FLOAT;
import static org.apache.parquet.format.Type.INT32;
import static org.apache.parquet.format.Type.INT64;

import dev.lockstep.adapter.internal.io.StoredDecimals;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.ZoneId;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.MilliSeconds;
import org.apache.parquet.format.NanoSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;

/**
 * How a column is written to Parquet. A duration is nanoseconds, as pyarrow writes it, and a nested
 * value is its text.
 */
record StoredColumn(String name, Type type, ZoneId zone) {
  /** Months, days and milliseconds. */
  static final int INTERVAL_BYTES = 12;

  private static final int LONG_DIGITS = 18;
  private static final int DECIMAL_BYTES = 16;

  SchemaElement element() {
    SchemaElement element =
        new SchemaElement(name).setRepetition_type(FieldRepetitionType.OPTIONAL);
    return switch (type.kind()) {
      case BOOLEAN -> element.setType(BOOLEAN);
      case TINYINT -> integer(element, 8).setConverted_type(ConvertedType.INT_8);
      case SMALLINT -> integer(element, 16).setConverted_type(ConvertedType.INT_16);
      case INTEGER -> element.setType(INT32);
      case BIGINT, DURATION -> element.setType(INT64);
      case MONTHS ->
          element
              .setType(FIXED_LEN_BYTE_ARRAY)
              .setType_length(INTERVAL_BYTES)
              .setConverted_type(ConvertedType.INTERVAL);
      case REAL -> element.setType(FLOAT);
      case DOUBLE -> element.setType(DOUBLE);
      case DECIMAL ->
          (type.precision() <= LONG_DIGITS
                  ? element.setType(INT64)
                  : element.setType(FIXED_LEN_BYTE_ARRAY).setType_length(DECIMAL_BYTES))
              .setLogicalType(LogicalType.DECIMAL(new DecimalType(type.scale(), type.precision())))
              .setConverted_type(ConvertedType.DECIMAL)
              .setPrecision(type.precision())
              .setScale(type.scale());
      case BINARY -> element.setType(BYTE_ARRAY);
      case DATE ->
          element
              .setType(INT32)
              .setLogicalType(LogicalType.DATE(new DateType()))
              .setConverted_type(ConvertedType.DATE);
      case TIME ->
          element.setType(INT64).setLogicalType(LogicalType.TIME(new TimeType(false, unit(9))));
      case TIMESTAMP -> timestamp(element);
      case TEXT, OTHER ->
          element
              .setType(BYTE_ARRAY)
              .setLogicalType(LogicalType.STRING(new StringType()))
              .setConverted_type(ConvertedType.UTF8);
    };
  }

  private static SchemaElement integer(SchemaElement element, int bits) {
    return element
        .setType(INT32)
        .setLogicalType(LogicalType.INTEGER(new IntType((byte) bits, true)));
  }

  private SchemaElement timestamp(SchemaElement element) {
    int digits = type.precision();
    element
        .setType(INT64)
        .setLogicalType(LogicalType.TIMESTAMP(new TimestampType(true, unit(digits))));
    return digits == 9
        ? element
        : element.setConverted_type(
            digits == 3 ? ConvertedType.TIMESTAMP_MILLIS : ConvertedType.TIMESTAMP_MICROS);
  }

  private static TimeUnit unit(int digits) {
    return switch (digits) {
      case 3 -> TimeUnit.MILLIS(new MilliSeconds());
      case 6 -> TimeUnit.MICROS(new MicroSeconds());
      default -> TimeUnit.NANOS(new NanoSeconds());
    };
  }

  /** Returns whether values are strings of bytes, which the plain encoding gives a length. */
  boolean isString() {
    return type.kind() == Kind.TEXT || type.kind() == Kind.BINARY || isWrittenAsText();
  }

  boolean isWrittenAsText() {
    return type.kind() == Kind.OTHER;
  }

  /** Returns whether Parquet gives the values an order. */
  boolean isOrdered() {
    return !isWrittenAsText() && type.kind() != Kind.MONTHS;
  }

  /** Writes a value that is not NULL in the plain encoding; a truth value takes a byte. */
  void write(Vector vector, int row, PageOutput output) {
    switch (type.kind()) {
      case BOOLEAN -> output.write(((LongVector) vector).values()[row], 1);
      case TINYINT, SMALLINT, INTEGER, DATE ->
          output.write(((LongVector) vector).values()[row], Integer.BYTES);
      case MONTHS -> {
        output.write(((LongVector) vector).values()[row], Integer.BYTES);
        output.write(0, Long.BYTES);
      }
      case BIGINT, TIME, TIMESTAMP, DURATION ->
          output.write(((LongVector) vector).values()[row], Long.BYTES);
      case REAL ->
          output.write(
              Float.floatToIntBits((float) ((DoubleVector) vector).values()[row]), Float.BYTES);
      case DOUBLE ->
          output.write(
              Double.doubleToLongBits(((DoubleVector) vector).values()[row]), Double.BYTES);
      case DECIMAL -> writeDecimal((BigDecimal) requireNonNull(vector.get(row)), output);
      case TEXT, BINARY, OTHER -> {
        Object value = requireNonNull(vector.get(row));
        byte[] bytes =
            type.kind() == Kind.BINARY
                ? (byte[]) value
                : Values.format(value, type, zone).getBytes(UTF_8);
        output.write(bytes.length, Integer.BYTES);
        output.write(bytes, bytes.length);
      }
    }
  }

  private void writeDecimal(BigDecimal value, PageOutput output) {
    BigInteger digits = StoredDecimals.digits(value, name, type);
    if (type.precision() <= LONG_DIGITS) {
      output.write(digits.longValue(), Long.BYTES);
    } else {
      output.write(Long.reverseBytes(digits.shiftRight(Long.SIZE).longValue()), Long.BYTES);
      output.write(Long.reverseBytes(digits.longValue()), Long.BYTES);
    }
  }
}
