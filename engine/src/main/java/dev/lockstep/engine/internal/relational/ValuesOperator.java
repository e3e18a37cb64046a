package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import java.util.List;

/** Returns rows that are part of the plan. */
public record ValuesOperator(List<Type> types, Batch rows) implements Operator {
  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return Readers.slices(execution, rows);
  }
}
