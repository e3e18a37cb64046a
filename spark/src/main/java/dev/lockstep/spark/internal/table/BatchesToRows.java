package dev.lockstep.spark.internal.table;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Timestamps;
import java.math.BigDecimal;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecificInternalRow;
import org.apache.spark.sql.types.Decimal;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** Reads batches as Spark's rows. As is usual in Spark, one row object is used again and again. */
public final class BatchesToRows implements Iterator<InternalRow> {
  private final Iterator<Batch> batches;
  private final List<Type> types;
  private final SpecificInternalRow output;
  private Batch batch = new Batch(0);
  private int row;

  public BatchesToRows(Iterator<Batch> batches, List<Type> types, StructType schema) {
    this.batches = batches;
    this.types = types;
    this.output = new SpecificInternalRow(schema);
  }

  @Override
  public boolean hasNext() {
    while (row == batch.size() && batches.hasNext()) {
      batch = batches.next();
      row = 0;
    }
    return row < batch.size();
  }

  @Override
  public InternalRow next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    for (int column = 0; column < types.size(); column++) {
      Vector vector = batch.column(column);
      Type type = types.get(column);
      if (vector.isNull(row)) {
        output.setNullAt(column);
      } else if (vector instanceof LongVector longs) {
        setLong(column, type, longs.values()[row]);
      } else if (vector instanceof DoubleVector doubles && type.kind() == Type.Kind.REAL) {
        output.setFloat(column, (float) doubles.values()[row]);
      } else if (vector instanceof DoubleVector doubles) {
        output.setDouble(column, doubles.values()[row]);
      } else {
        output.update(column, toSpark(requireNonNull(vector.get(row)), type));
      }
    }
    row++;
    return output;
  }

  private void setLong(int column, Type type, long value) {
    switch (type.kind()) {
      case BOOLEAN -> output.setBoolean(column, value != 0);
      case TINYINT -> output.setByte(column, (byte) value);
      case SMALLINT -> output.setShort(column, (short) value);
      case INTEGER, DATE, MONTHS -> output.setInt(column, Math.toIntExact(value));
      case TIMESTAMP ->
          output.setLong(
              column, Timestamps.rescale(value, type.precision(), SparkTypes.TIME_DIGITS));
      case DURATION -> output.setLong(column, value / SparkTypes.NANOS_PER_MICROSECOND);
      default -> output.setLong(column, value);
    }
  }

  private static Object toSpark(Object value, Type type) {
    if (value instanceof BigDecimal decimal) {
      return Decimal.apply(decimal, type.precision(), type.scale());
    }
    return value instanceof String text ? UTF8String.fromString(text) : value;
  }
}
