package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.sort.RollingSort;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.engine.internal.sort.SortOperator;
import dev.lockstep.spark.internal.split.TaskSite;
import java.util.List;

/** A task's rows of one input, stably sorted: as they come, if they are known to be near order. */
record SortedStepInlet(StepInlet inlet, List<SortKey> keys) implements Operator {
  @Override
  public List<Type> types() {
    return inlet.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    long lateness = TaskSite.of(execution).lateness(inlet.input());
    return lateness == TaskSite.ANY_LATENESS
        ? new SortOperator(inlet, keys).open(execution, range)
        : new RollingSort(
            inlet.open(execution, range), execution, new RowOrder(types(), keys), lateness);
  }
}
