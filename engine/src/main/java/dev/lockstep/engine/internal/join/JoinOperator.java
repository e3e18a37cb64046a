package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Returns the rows of a {@link JoinSpec}, in the order of its driver.
 *
 * @param output columns of the two inputs; the one after the last is the driver row's number
 */
public record JoinOperator(JoinSpec join, List<Integer> output, List<Type> types)
    implements Operator {
  public JoinOperator(JoinSpec join, List<Integer> output) {
    this(join, output, output.stream().map(join::columnType).toList());
  }

  @Override
  public @Nullable Timeline timeline() {
    return output.contains(join.numberColumn()) ? null : join.timeline(output);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return join.window() == null && !join.keys().isEmpty()
        ? new SpillingHashJoin(join, output, execution, range)
        : merge(join, output, execution, range);
  }

  static BatchReader merge(
      JoinSpec join, List<Integer> output, Execution execution, TimeRange range) {
    JoinRun run = new JoinRun(join, execution, range);
    PairColumns columns = new PairColumns(join, output);
    if (join.pick().kind() == Pick.Kind.SPLICE) {
      return new SpliceReader(run, columns);
    }
    return LatestRowReader.serves(join)
        ? new LatestRowReader(run, columns)
        : new PairReader(run, columns);
  }
}
