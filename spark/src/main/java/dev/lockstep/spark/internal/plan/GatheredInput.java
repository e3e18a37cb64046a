package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.sort.SortKey;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.RowSplit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;

/**
 * The input of a node that gathers rows, and the order to put them in once they are gathered.
 *
 * @param isSorted whether each partition is in that order as it lies
 */
record GatheredInput(PartitionedStep part, List<SortKey> order, boolean isSorted) {
  List<Type> types() {
    return part.step().types();
  }

  /** Returns the input with an order that leaves no tie among the rows of a key to chance. */
  GatheredInput withTiesBroken(List<Integer> keys) {
    return thenBy(part.tieBreakers(keys));
  }

  GatheredInput thenBy(List<Integer> columns) {
    List<SortKey> longer = new ArrayList<>(order);
    for (int column : columns) {
      if (longer.stream().noneMatch(key -> key.column() == column)) {
        longer.add(SortKey.ascending(column));
      }
    }
    return new GatheredInput(part, longer, isSorted);
  }

  /** Returns a task's rows of this input, in order. */
  Operator read(int index) {
    StepInlet rows = new StepInlet(index, types());
    return order.isEmpty() ? rows : new SortedStepInlet(rows, order);
  }

  /** Returns the part that runs an operator on each partition of this input, with no shuffle. */
  PartitionedStep inPlace(UnaryOperator<Operator> operator) {
    return part.then(operator.apply(isSorted ? new StepInlet(0, types()) : read(0)), true);
  }

  /** Returns the step that runs an operator, built on {@link #read}, on this input shuffled. */
  PlanStep shuffle(Operator operator, RowSplit split, PlanStep.Sizing sizing) {
    return new PlanStep.Shuffled(operator, List.of(part.step()), split, sizing);
  }

  /** Returns whether the rows of each key already lie in one partition. */
  boolean isGathered(List<Integer> keys) {
    return keys.contains(part.rowNumber());
  }

  /** Returns a step whose tasks each have all the rows of some keys, or all rows if none. */
  PlanStep gather(List<Integer> keys, UnaryOperator<Operator> operator) {
    if (isGathered(keys)) {
      return inPlace(operator).step();
    }
    return shuffle(
        operator.apply(withTiesBroken(keys).read(0)),
        KeySplit.byKeys(keys),
        keys.isEmpty() ? PlanStep.Sizing.SINGLE : PlanStep.Sizing.SAMPLED);
  }
}
