package dev.lockstep.spark.internal.table;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Resources;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** Reads Spark's rows as batches. */
final class RowsToBatches extends AbstractIterator<Batch> {
  private static final long MAX_BATCH_TEXT_BYTES = 16 << 20;

  private final Iterator<InternalRow> rows;
  private final SparkColumnReader[] readers;

  RowsToBatches(Iterator<InternalRow> rows, StructType schema) {
    List<Type> types = SparkTypes.ofFields(schema);
    this.rows = rows;
    this.readers = new SparkColumnReader[types.size()];
    Arrays.setAll(readers, column -> new SparkColumnReader(types.get(column)));
  }

  @Override
  protected @Nullable Batch computeNext() {
    int size = 0;
    long bytes = 0;
    while (size < Resources.DEFAULT_BATCH_SIZE && bytes < MAX_BATCH_TEXT_BYTES && rows.hasNext()) {
      InternalRow row = rows.next();
      for (int column = 0; column < readers.length; column++) {
        bytes += readers[column].add(row, column);
      }
      size++;
    }
    if (size == 0) {
      return endOfData();
    }
    return new Batch(
        size, Arrays.stream(readers).map(SparkColumnReader::build).toArray(Vector[]::new));
  }
}
