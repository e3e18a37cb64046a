package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Returns each driver row of a join once, followed by aggregates of its pairs. If the arguments
 * come from the probe alone and the functions slide, the cost does not grow with the window's
 * width. If some roll instead, it grows with the logarithm.
 *
 * @param join has no condition on pairs; if it is LEFT, an empty window counts as one row of NULLs
 * @param output the driver columns to return
 * @param pairColumns the columns of the two inputs that the arguments read
 * @param filter a condition over those columns that a pair must meet to count
 * @param arguments expressions over those columns, which the aggregations read in turn
 */
public record WindowAggregateOperator(
    JoinSpec join,
    List<Integer> output,
    List<Integer> pairColumns,
    @Nullable Expression filter,
    List<Expression> arguments,
    List<Aggregation> aggregations,
    List<Type> types)
    implements Operator {
  public WindowAggregateOperator(
      JoinSpec join,
      List<Integer> output,
      List<Integer> pairColumns,
      @Nullable Expression filter,
      List<Expression> arguments,
      List<Aggregation> aggregations) {
    this(
        join,
        output,
        pairColumns,
        filter,
        arguments,
        aggregations,
        Stream.concat(
                output.stream().map(join::columnType), aggregations.stream().map(Aggregation::type))
            .toList());
  }

  @Override
  public @Nullable Timeline timeline() {
    return join.timeline(output);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {

    return new WindowAggregateReader(new JoinRun(join, execution, range), this);
  }

  boolean slides() {
    return aggregations.stream().allMatch(call -> call.slides() || call.rolls())
        && pairColumns.stream().allMatch(column -> column >= join.driverWidth());
  }
}
