package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Returns the rows of a {@link Join}, in the order of its driver. */
public final class JoinOperator implements Operator {
  private final Join join;
  private final List<Integer> output;
  private final int numberColumn;
  private final List<Type> types;

  /**
   * Creates the operator.
   *
   * @param output columns of the two inputs; the one after the last is the driver row's number
   */
  public JoinOperator(Join join, List<Integer> output) {
    this.join = join;
    this.output = List.copyOf(output);
    this.numberColumn = join.driverWidth() + join.probe().types().size();
    this.types =
        output.stream().map(c -> c == numberColumn ? Type.BIGINT : join.columnType(c)).toList();
  }

  @Override
  public List<Type> types() {
    return types;
  }

  @Override
  public @Nullable Timeline timeline() {
    return output.contains(numberColumn) ? null : join.timeline(output);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {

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
