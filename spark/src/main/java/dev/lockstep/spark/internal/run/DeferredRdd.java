package dev.lockstep.spark.internal.run;

import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.Dependency;
import org.apache.spark.Partition;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;
import scala.collection.immutable.Seq;
import scala.reflect.ClassTag;

/** Puts off building an RDD until an action needs it, since building it runs the sampling jobs. */
final class DeferredRdd extends RDD<InternalRow> {
  private static final long serialVersionUID = 1;

  private final transient Supplier<RDD<InternalRow>> builder;
  private @Nullable RDD<InternalRow> built;

  DeferredRdd(SparkContext context, Supplier<RDD<InternalRow>> builder) {
    super(context, StepRdd.dependenciesOn(List.of()), ClassTag.apply(InternalRow.class));
    this.builder = builder;
  }

  private synchronized RDD<InternalRow> built() {
    if (built == null) {
      built = builder.get();
    }
    return built;
  }

  @Override
  public Seq<Dependency<?>> getDependencies() {
    return StepRdd.dependenciesOn(List.of(built()));
  }

  @Override
  public Partition[] getPartitions() {
    return built().partitions();
  }

  @Override
  public scala.collection.Iterator<InternalRow> compute(Partition partition, TaskContext context) {
    return built().iterator(partition, context);
  }
}
