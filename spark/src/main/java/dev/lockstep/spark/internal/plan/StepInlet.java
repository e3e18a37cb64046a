package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.spark.internal.split.TaskSite;
import java.util.List;

/** The leaf of a step's operator: the rows that Spark gives a task from one input. */
record StepInlet(int input, List<Type> types) implements Operator {
  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return TaskSite.of(execution).read(input);
  }
}
