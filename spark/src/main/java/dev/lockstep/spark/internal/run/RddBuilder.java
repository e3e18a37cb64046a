package dev.lockstep.spark.internal.run;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.sort.BatchCodec;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.spark.internal.plan.DistributedPlan;
import dev.lockstep.spark.internal.plan.PlanStep;
import dev.lockstep.spark.internal.plan.TimeScanLane;
import dev.lockstep.spark.internal.range.RangedScan;
import dev.lockstep.spark.internal.range.TimeRangeSharing;
import dev.lockstep.spark.internal.shuffle.PartitionSample;
import dev.lockstep.spark.internal.shuffle.PortableBytes;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.PartitionCuts;
import dev.lockstep.spark.internal.split.PositionOwners;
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
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Builds the RDDs of a plan, on Spark's driver. */
final class RddBuilder {
  /** Partitions of this size sort in memory, and in little more than the processor's caches. */
  private static final long PARTITION_BYTES = 32 << 20;

  /** With so many samples a partition's size is usually within a tenth of the plan. */
  private static final long SAMPLES_PER_PARTITION = 128;

  private static final long MAX_SAMPLES = 4_000_000;
  private static final long LEAST_SAMPLES_PER_TASK = 8;

  private final SparkContext context;
  private final PortableQuery query;
  private final DistributedPlan plan;
  private final SessionTables tables;
  private final SparkQueryOptions options;

  RddBuilder(
      SparkContext context,
      PortableQuery query,
      DistributedPlan plan,
      SessionTables tables,
      SparkQueryOptions options) {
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

  private StepName nameOf(PlanStep step) {
    return new StepName(query, plan.numberOf(step));
  }

  private JavaRDD<Batch> batches(PlanStep step) {
    if (step instanceof PlanStep.Scan scan) {
      return scan(scan, tableOf(scan)).read();
    }
    if (step instanceof PlanStep.Shuffled shuffled) {
      JavaRDD<Batch> unshuffled = byTimeRanges(shuffled);
      return unshuffled != null ? unshuffled : shuffle(shuffled, inputsOf(step));
    }
    return step instanceof PlanStep.Local
        ? local(step, inputsOf(step))
        : concatenate(inputsOf(step));
  }

  private List<JavaRDD<Batch>> inputsOf(PlanStep step) {
    return step.inputs().stream().map(this::batches).toList();
  }

  private JavaRDD<Batch> local(PlanStep step, List<JavaRDD<Batch>> inputs) {
    return new StepRdd(context, nameOf(step), inputs, null).toJavaRDD();
  }

  private JavaRDD<Batch> sharedOut(
      PlanStep step,
      List<JavaRDD<Batch>> inputs,
      @Nullable PositionOwners owners,
      List<long[]> lateness) {
    LongAccumulator rowsRead = context.longAccumulator("Lockstep rows read");
    return new StepRdd(context, nameOf(step), inputs, new InputSharing(owners, lateness, rowsRead))
        .toJavaRDD();
  }

  private <T> JavaRDD<T> concatenate(List<JavaRDD<T>> parts) {
    return parts.stream().reduce(JavaRDD::union).orElseThrow();
  }

  private Dataset<Row> tableOf(PlanStep.Scan scan) {
    return tables.get(((SparkSource) scan.node().source()).name());
  }

  private SparkScan scan(PlanStep.Scan scan, Dataset<Row> table) {
    SessionSettings settings = query.settings();
    return new SparkScan(
        table,
        scan.node(),
        scan.conditions(),
        TaskExecutions.start(settings, settings.resources()));
  }

  /** Returns a step whose tasks each scan their own range of time, if its files allow that. */
  private @Nullable JavaRDD<Batch> byTimeRanges(PlanStep.Shuffled step) {
    List<RangedScan> scans = new ArrayList<>();
    for (TimeScanLane lane : step.timeLanes()) {
      RangedScan scan =
          RangedScan.of(tableOf(lane.scan()), table -> scan(lane.scan(), table), lane);
      if (scan == null) {
        return null;
      }
      scans.add(scan);
    }
    TimeRangeSharing ranges =
        scans.isEmpty() ? null : TimeRangeSharing.find(scans, this::partitionsFor);
    if (ranges == null) {
      return null;
    }
    List<JavaRDD<Batch>> inputs = new ArrayList<>();
    for (PlanStep input : step.inputs()) {
      inputs.add(above(ranges.read(inputs.size()), input));
    }
    return sharedOut(step, inputs, ranges.cuts(), ranges.lateness());
  }

  /** Returns the rows of a line of local steps, given those of the scan that it starts with. */
  private JavaRDD<Batch> above(JavaRDD<Batch> scanned, PlanStep step) {
    return step instanceof PlanStep.Scan
        ? scanned
        : local(step, List.of(above(scanned, step.inputs().get(0))));
  }

  private JavaRDD<Batch> shuffle(PlanStep.Shuffled step, List<JavaRDD<Batch>> inputs) {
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
    byte[] encodedCuts = new BatchCodec(step.split().order().types()).encode(cuts);
    List<JavaRDD<Batch>> shuffled = new ArrayList<>();
    for (JavaRDD<Batch> input : inputs) {
      ShuffleInput exchange = new ShuffleInput(nameOf(step), shuffled.size());
      shuffled.add(exchange.shuffle(input, encodedCuts, cuts.size() + 1));
    }
    PositionOwners owners = step.split() instanceof KeySplit ? new PartitionCuts(cuts) : null;
    return sharedOut(step, shuffled, owners, List.of());
  }

  private Batch sampleCuts(PlanStep.Shuffled step, List<JavaRDD<Batch>> inputs) {
    List<PartitionSample> samples = List.of();
    if (options.partitions() != 1) {
      long wanted = Math.min(MAX_SAMPLES, SAMPLES_PER_PARTITION * mostPartitions());
      List<JavaRDD<PartitionSample>> parts = new ArrayList<>();
      for (JavaRDD<Batch> input : inputs) {
        long each =
            Math.max(LEAST_SAMPLES_PER_TASK, wanted / Math.max(1, input.getNumPartitions()));
        parts.add(new ShuffleInput(nameOf(step), parts.size()).sample(input, (int) each));
      }
      samples = PortableBytes.collect(concatenate(parts));
    }
    long bytes = samples.stream().mapToLong(PartitionSample::bytes).sum();
    return PartitionSample.cuts(samples, step.split(), partitionsFor(bytes));
  }

  private int partitionsFor(long bytes) {
    int cores = context.defaultParallelism();
    long bySize = bytes / PARTITION_BYTES + 1;
    long wholeRounds = LongMath.divide(bySize, cores, RoundingMode.CEILING) * cores;
    return options.partitions() > 0
        ? options.partitions()
        : (int) Math.min(mostPartitions(), wholeRounds);
  }

  private int mostPartitions() {
    return options.partitions() > 0
        ? options.partitions()
        : Math.max(context.defaultParallelism(), options.shufflePartitions());
  }
}
