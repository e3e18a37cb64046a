package dev.lockstep.spark.internal.run;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.spark.internal.plan.PlanStep;
import dev.lockstep.spark.internal.split.PositionOwners;
import dev.lockstep.spark.internal.split.TaskSite;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.spark.Dependency;
import org.apache.spark.OneToOneDependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.RDD;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;
import scala.jdk.javaapi.CollectionConverters;
import scala.reflect.ClassTag;

/**
 * Runs a step's operator on each partition of its inputs. Unlike Spark's zipPartitions, it lets the
 * operator read an input again.
 */
final class StepRdd extends RDD<Batch> {
  private static final long serialVersionUID = 1;

  private final StepName step;
  private final ArrayList<RDD<Batch>> inputs = new ArrayList<>();
  private final @Nullable InputSharing sharing;

  /** Creates the RDD; the last argument is null if the inputs are used where they lie. */
  StepRdd(
      SparkContext context,
      StepName step,
      List<JavaRDD<Batch>> inputs,
      @Nullable InputSharing sharing) {
    super(
        context,
        dependenciesOn(inputs.stream().map(JavaRDD::rdd).toList()),
        ClassTag.apply(Batch.class));
    this.step = step;
    inputs.forEach(input -> this.inputs.add(input.rdd()));
    this.sharing = sharing;
  }

  static Seq<Dependency<?>> dependenciesOn(List<? extends RDD<?>> inputs) {
    List<Dependency<?>> dependencies = new ArrayList<>();
    inputs.forEach(input -> dependencies.add(new OneToOneDependency<>(input)));
    return CollectionConverters.asScala(dependencies).toList();
  }

  /** One partition of each input. */
  private record Zipped(int index, List<Partition> parts) implements Partition {}

  @Override
  public Partition[] getPartitions() {
    Partition[] partitions = new Partition[inputs.isEmpty() ? 1 : inputs.get(0).getNumPartitions()];
    Arrays.setAll(
        partitions,
        index ->
            new Zipped(index, inputs.stream().map(input -> input.partitions()[index]).toList()));
    return partitions;
  }

  /** If rows are random, Spark must not mix the output of a first try with that of a second. */
  @Override
  public scala.Enumeration.Value getOutputDeterministicLevel() {
    return step.find() instanceof PlanStep.Local local && !local.repeatable()
        ? DeterministicLevel.INDETERMINATE()
        : super.getOutputDeterministicLevel();
  }

  @Override
  public scala.collection.Iterator<Batch> compute(Partition partition, TaskContext context) {
    PlanStep.Computed computed = (PlanStep.Computed) step.find();
    Execution execution = TaskExecutions.of(step.query(), context);
    TaskSite site = new RunningSite((Zipped) partition, context, execution);
    BatchReader reader =
        computed
            .operator()
            .open(execution.withBindings(Map.of(TaskSite.class, site)), TimeRange.ALL);
    context.addTaskCompletionListener((TaskCompletionListener) finished -> reader.close());
    return CollectionConverters.asScala(
        new AbstractIterator<Batch>() {
          @Override
          protected @Nullable Batch computeNext() {
            context.killTaskIfInterrupted();
            Batch batch = reader.next();
            if (batch != null) {
              return batch;
            }
            reader.close();
            return endOfData();
          }
        });
  }

  /** One partition in the task that computes it. */
  private final class RunningSite implements TaskSite {
    private final Zipped partition;
    private final TaskContext context;
    private final Execution execution;

    RunningSite(Zipped partition, TaskContext context, Execution execution) {
      this.partition = partition;
      this.context = context;
      this.execution = execution;
    }

    @Override
    public int partition() {
      return partition.index();
    }

    @Override
    public PositionOwners owners() {
      return requireNonNull(requireNonNull(sharing).owners());
    }

    @Override
    public long lateness(int input) {
      return sharing == null || sharing.lateness().isEmpty()
          ? ANY_LATENESS
          : sharing.lateness().get(input)[partition.index()];
    }

    @Override
    public BatchReader read(int input) {
      Iterable<Batch> batches =
          () ->
              CollectionConverters.asJava(
                  inputs.get(input).iterator(partition.parts().get(input), context));
      return Readers.concat(
          batches,
          batch -> {
            context.killTaskIfInterrupted();
            if (sharing != null) {
              sharing.rowsRead().add(batch.size());
            }
            return Readers.slices(execution, batch);
          });
    }
  }
}
