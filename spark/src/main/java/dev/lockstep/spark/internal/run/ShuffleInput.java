package dev.lockstep.spark.internal.run;

import com.google.common.collect.Iterators;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.sort.BatchCodec;
import dev.lockstep.spark.internal.plan.PlanStep;
import dev.lockstep.spark.internal.shuffle.BlockAddresses;
import dev.lockstep.spark.internal.shuffle.BlockSerializer;
import dev.lockstep.spark.internal.shuffle.PartitionSample;
import dev.lockstep.spark.internal.shuffle.ShuffleBlockWriter;
import dev.lockstep.spark.internal.split.RowSplit;
import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Tuple2;
import scala.math.Ordering;
import scala.reflect.ClassTag;

/** The way of one input into a shuffled step. */
record ShuffleInput(StepName step, int input) implements Serializable {
  JavaRDD<PartitionSample> sample(JavaRDD<Batch> rows, int wanted) {
    return rows.mapPartitionsWithIndex(
        (source, batches) ->
            List.of(PartitionSample.take(batches, types(), split(), input, wanted, source))
                .iterator(),
        false);
  }

  /** Returns the rows that each partition needs, in the order that they have in the input. */
  JavaRDD<Batch> shuffle(JavaRDD<Batch> rows, byte[] cuts, int partitions) {
    JavaRDD<Tuple2<Long, byte[]>> blocks =
        rows.mapPartitionsWithIndex(
            (source, batches) -> {
              Batch positions = new BatchCodec(split().order().types()).decode(cuts);
              RowSplit.Router router = split().router(input, types(), positions);
              return new ShuffleBlockWriter(batches, types(), router, source, partitions);
            },
            false);
    ShuffledRDD<Long, byte[], byte[]> shuffled =
        new ShuffledRDD<>(
            blocks.rdd(),
            new BlockAddresses(partitions),
            ClassTag.apply(Long.class),
            ClassTag.apply(byte[].class),
            ClassTag.apply(byte[].class));
    return shuffled
        .setSerializer(new BlockSerializer())
        .setKeyOrdering(Ordering.comparatorToOrdering(Comparator.<Long>naturalOrder()))
        .toJavaRDD()
        .mapPartitions(
            sorted -> {
              BatchCodec codec = new BatchCodec(types());
              return Iterators.transform(sorted, block -> codec.decode(block._2()));
            });
  }

  private RowSplit split() {
    return ((PlanStep.Shuffled) step.find()).split();
  }

  private List<Type> types() {
    return step.find().inputs().get(input).types();
  }
}
