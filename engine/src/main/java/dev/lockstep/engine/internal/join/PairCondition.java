package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.Expression;
import java.util.Arrays;

/** Evaluates a join's condition on pairs of rows, a batch of them at a time. */
final class PairCondition {
  private final PairColumns columns;
  private final Expression.Evaluator evaluator;
  private final int[] passing;
  private final boolean[] passes;

  PairCondition(JoinRun run, JoinSpec.Condition condition) {
    this.columns = new PairColumns(run.join(), condition.columns());
    this.evaluator = condition.expression().bind(run.execution());
    this.passing = new int[run.execution().batchSize()];
    this.passes = new boolean[passing.length];
  }

  /** Returns a flag for each pair, in an array that is good until the next call. */
  boolean[] test(DriverRows driver, int[] driverRows, Batch probe, int[] probeRows, int count) {
    if (count > 0) {
      Batch pairs =
          columns.gather(
              driver, driverRows, column -> probe.column(column).gather(probeRows, count), count);
      int passed = evaluator.select(pairs, passing);
      Arrays.fill(passes, 0, count, false);
      for (int i = 0; i < passed; i++) {
        passes[passing[i]] = true;
      }
    }
    return passes;
  }
}
