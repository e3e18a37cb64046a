package dev.lockstep.spark.internal.table;

import com.google.common.collect.Iterators;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.function.FlatMapFunction;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.sql.vectorized.ColumnarBatch;

/** Reads some columns of Spark's batches, whose types are those of the schema, as the engine's. */
record VectorsToBatches(List<Integer> columns, StructType schema)
    implements FlatMapFunction<Iterator<ColumnarBatch>, Batch> {
  @Override
  public Iterator<Batch> call(Iterator<ColumnarBatch> batches) {
    List<SparkColumnReader> readers =
        SparkTypes.ofFields(schema).stream().map(SparkColumnReader::new).toList();
    return Iterators.transform(
        Iterators.filter(batches, batch -> batch.numRows() > 0),
        batch -> {
          Vector[] vectors = new Vector[columns.size()];
          Arrays.setAll(
              vectors, i -> readers.get(i).read(batch.column(columns.get(i)), batch.numRows()));
          return new Batch(batch.numRows(), vectors);
        });
  }
}
