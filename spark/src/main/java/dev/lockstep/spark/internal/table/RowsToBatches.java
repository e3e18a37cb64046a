package dev.lockstep.spark.internal.table;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Reads Spark's rows as batches. */
final class RowsToBatches extends AbstractIterator<Batch> {
  private static final long MAX_BATCH_TEXT_BYTES = 16 << 20;

  private final Iterator<InternalRow> rows;
  private final int batchSize;
  private final Type[] types;
  private final VectorBuilder[] values;
  private final TextColumn[] texts;

  RowsToBatches(Iterator<InternalRow> rows, List<Type> types, int batchSize) {
    this.rows = rows;
    this.batchSize = batchSize;
    this.types = types.toArray(new Type[0]);
    this.values = new VectorBuilder[types.size()];
    this.texts = new TextColumn[types.size()];
    Arrays.setAll(values, column -> new VectorBuilder(types.get(column), batchSize));
    Arrays.setAll(texts, column -> new TextColumn(batchSize));
  }

  @Override
  protected @Nullable Batch computeNext() {
    int size = 0;
    long bytes = 0;
    for (; size < batchSize && bytes < MAX_BATCH_TEXT_BYTES && rows.hasNext(); size++) {
      InternalRow row = rows.next();
      for (int column = 0; column < types.length; column++) {
        bytes += add(row, column);
      }
    }
    if (size == 0) {
      return endOfData();
    }
    Vector[] columns = new Vector[types.length];
    Arrays.setAll(columns, i -> types[i].equals(Type.TEXT) ? texts[i].build() : values[i].build());
    return new Batch(size, columns);
  }

  /** Adds one value, and returns its length if that varies. */
  private int add(InternalRow row, int column) {
    Type type = types[column];
    if (type.kind() == Type.Kind.TEXT) {
      return texts[column].add(row.isNullAt(column) ? null : row.getUTF8String(column));
    }
    VectorBuilder vector = values[column];
    if (row.isNullAt(column)) {
      vector.addNull();
      return 0;
    }
    switch (type.kind()) {
      case BOOLEAN -> vector.addLong(row.getBoolean(column) ? 1 : 0);
      case TINYINT -> vector.addLong(row.getByte(column));
      case SMALLINT -> vector.addLong(row.getShort(column));
      case INTEGER, DATE, MONTHS -> vector.addLong(row.getInt(column));
      case BIGINT, TIMESTAMP -> vector.addLong(row.getLong(column));
      case DURATION -> vector.addLong(nanos(row.getLong(column)));
      case REAL -> vector.addDouble(row.getFloat(column));
      case DOUBLE -> vector.addDouble(row.getDouble(column));
      case DECIMAL ->
          vector.add(row.getDecimal(column, type.precision(), type.scale()).toJavaBigDecimal());
      case BINARY -> {
        byte[] bytes = row.getBinary(column);
        vector.add(bytes);
        return bytes.length;
      }
      case TEXT, TIME, OTHER -> throw new IllegalStateException("cannot read a " + type);
    }
    return 0;
  }

  private static long nanos(long microseconds) {
    if (Math.abs((double) microseconds) * SparkTypes.NANOS_PER_MICROSECOND >= Long.MAX_VALUE) {
      throw new LockstepException(Code.INVALID_VALUE, "An interval of days is at most 292 years");
    }
    return microseconds * SparkTypes.NANOS_PER_MICROSECOND;
  }
}
