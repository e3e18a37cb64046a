package dev.lockstep.spark.internal.plan;

import dev.lockstep.engine.internal.Operator;
import java.util.List;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/**
 * A step, and what is known of how its rows lie. Within each partition, every column ascends that
 * ascends in the node that the step stands for.
 *
 * @param series rows that are equal in these columns come in an order that is the same in every
 *     run, partition after partition; null if no such columns are known
 * @param rowNumber a column in which no value is found in two partitions, or -1
 */
record PartitionedStep(PlanStep step, @Nullable ImmutableBitSet series, int rowNumber) {
  /** Returns a part whose rows all have a fixed order. */
  static PartitionedStep ordered(PlanStep step) {
    return new PartitionedStep(step, ImmutableBitSet.of(), -1);
  }

  /** Returns a part whose first columns are the keys of its series. */
  static PartitionedStep keyed(PlanStep step, int keyCount) {
    return new PartitionedStep(step, ImmutableBitSet.range(keyCount), -1);
  }

  /** Returns a part that keeps the order and the first columns of these rows. */
  PartitionedStep then(Operator operator, boolean repeatable) {
    return new PartitionedStep(
        new PlanStep.Local(operator, List.of(step), repeatable, List.of()), series, rowNumber);
  }

  /** Returns a part that takes each row by itself, and passes the given columns on; -1 is new. */
  PartitionedStep rowByRow(Operator operator, boolean repeatable, List<Integer> passed) {
    return new PartitionedStep(
            new PlanStep.Local(operator, List.of(step), repeatable, passed), series, rowNumber)
        .seenThrough(passed);
  }

  /** Returns what holds of the step if it is known as the given columns of these; -1 is new. */
  PartitionedStep seenThrough(List<Integer> columns) {
    ImmutableBitSet moved =
        series == null || !columns.containsAll(series.asList())
            ? null
            : ImmutableBitSet.of(series.asList().stream().map(columns::indexOf).toList());
    return new PartitionedStep(step, moved, rowNumber < 0 ? -1 : columns.indexOf(rowNumber));
  }

  /** Returns the columns to sort by so that the rows of each key have a fixed order. */
  List<Integer> tieBreakers(List<Integer> keys) {
    ImmutableBitSet columns = series == null ? ImmutableBitSet.range(step.types().size()) : series;
    return columns.except(ImmutableBitSet.of(keys)).asList();
  }
}
