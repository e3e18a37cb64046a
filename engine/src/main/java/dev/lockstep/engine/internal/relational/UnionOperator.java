package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import java.util.List;

/** Returns the rows of inputs with the same types, one input after another. */
public record UnionOperator(List<Operator> inputs) implements Operator {
  @Override
  public List<Type> types() {
    return inputs.get(0).types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return Readers.concat(inputs, input -> ParallelReader.open(input, execution));
  }
}
