package dev.lockstep.spark.internal.run;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.jdbc.internal.session.Settings;
import dev.lockstep.spark.internal.plan.DistributedPlan;
import dev.lockstep.spark.internal.plan.Step;
import dev.lockstep.spark.internal.shuffle.BlockCodec;
import dev.lockstep.spark.internal.shuffle.Sample;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.table.BatchesToRows;
import dev.lockstep.spark.internal.table.SessionTables;
import dev.lockstep.spark.internal.table.SparkScan;
import dev.lockstep.spark.internal.table.SparkSource;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.SparkContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;

/** Builds the RDDs of a plan, on Spark's driver. */
final class Job {
  /** Partitions of this size sort in memory, and in little more than the processor's caches. */
  private static final long PARTITION_BYTES = 32 << 20;

  /** With so many samples a partition's size is usually within a tenth of the plan. */
  private static final long SAMPLES_PER_PARTITION = 128;

  private static final long MAX_SAMPLES = 4_000_000;
  private static final long LEAST_SAMPLES_PER_TASK = 8;

  private final SparkContext context;
  private final Query query;
  private final DistributedPlan plan;
  private final SessionTables tables;
  private final SessionOptions options;

  Job(
      SparkContext context,
      Query query,
      DistributedPlan plan,
      SessionTables tables,
      SessionOptions options) {
    this.context = context;
    this.query = query;
    this.plan = plan;
    this.tables = tables;
    this.options = options;
  }

  /** Returns the result. This runs the jobs that find the cuts. */
  RDD<InternalRow> rows(StructType schema) {
    StepName root = nameOf(plan.root());
    return batches(plan.root())
        .<InternalRow>mapPartitions(
            batches -> new BatchesToRows(batches, root.find().types(), schema))
        .rdd();
  }

  private StepName nameOf(Step step) {
    return new StepName(query, plan.numberOf(step));
  }

  private JavaRDD<Batch> batches(Step step) {
    if (step instanceof Step.Scan scan) {
      return scan(scan);
    }
    List<JavaRDD<Batch>> inputs = step.inputs().stream().map(this::batches).toList();
    if (step instanceof Step.Shuffled shuffled) {
      return shuffle(shuffled, inputs);
    }
    if (step instanceof Step.Local) {
      return new StepRdd(context, nameOf(step), inputs, null, null).toJavaRDD();
    }
    return concatenate(inputs);
  }

  private <T> JavaRDD<T> concatenate(List<JavaRDD<T>> parts) {
    return parts.stream().reduce(JavaRDD::union).orElseThrow();
  }

  private JavaRDD<Batch> scan(Step.Scan scan) {
    Settings settings = query.settings();
    return SparkScan.read(
        tables.get(((SparkSource) scan.node().source()).name()),
        scan.node(),
        scan.conditions(),
        Executions.start(settings, settings.resources()));
  }

  private JavaRDD<Batch> shuffle(Step.Shuffled step, List<JavaRDD<Batch>> inputs) {
    Batch cuts =
        switch (step.sizing()) {
          case SINGLE -> KeySplit.evenCuts(1);
          case EVEN ->
              KeySplit.evenCuts(
                  options.partitions() > 0
                      ? options.partitions()
                      : Math.min(mostPartitions(), inputs.get(0).getNumPartitions()));
          case SAMPLED -> sampleCuts(step, inputs);
        };
    byte[] encodedCuts = new BlockCodec(step.split().order().types()).encode(cuts);
    List<JavaRDD<Batch>> shuffled = new ArrayList<>();
    for (JavaRDD<Batch> input : inputs) {
      Exchange exchange = new Exchange(nameOf(step), shuffled.size());
      shuffled.add(exchange.shuffle(input, encodedCuts, cuts.size() + 1));
    }
    LongAccumulator rowsRead = context.longAccumulator("Lockstep rows read");
    return new StepRdd(context, nameOf(step), shuffled, encodedCuts, rowsRead).toJavaRDD();
  }

  private Batch sampleCuts(Step.Shuffled step, List<JavaRDD<Batch>> inputs) {
    List<Sample> samples = List.of();
    if (options.partitions() != 1) {
      long wanted = Math.min(MAX_SAMPLES, SAMPLES_PER_PARTITION * mostPartitions());
      List<JavaRDD<Sample>> parts = new ArrayList<>();
      for (JavaRDD<Batch> input : inputs) {
        long each =
            Math.max(LEAST_SAMPLES_PER_TASK, wanted / Math.max(1, input.getNumPartitions()));
        parts.add(new Exchange(nameOf(step), parts.size()).sample(input, (int) each));
      }
      samples = concatenate(parts).collect();
    }
    long bySize = samples.stream().mapToLong(Sample::bytes).sum() / PARTITION_BYTES + 1;
    int cores = context.defaultParallelism();
    long wholeRounds = LongMath.divide(bySize, cores, RoundingMode.CEILING) * cores;
    int partitions =
        options.partitions() > 0
            ? options.partitions()
            : (int) Math.min(mostPartitions(), wholeRounds);
    return Sample.cuts(samples, step.split(), partitions);
  }

  private int mostPartitions() {
    return options.partitions() > 0
        ? options.partitions()
        : Math.max(context.defaultParallelism(), options.shufflePartitions());
  }
}
