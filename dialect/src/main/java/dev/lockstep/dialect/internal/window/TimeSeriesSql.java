package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.rel.internal.function.SeriesFunction;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.SqlOperatorTable;

/** How partitions, time windows and time-series functions enter the front end. */
public final class TimeSeriesSql {
  private static final SqlOperatorTable FUNCTIONS = SeriesFunction.table();

  private TimeSeriesSql() {}

  /** Returns the functions, which come before all others of the same name. */
  public static SqlOperatorTable functions() {
    return FUNCTIONS;
  }

  /** Returns the step that rewrites each SELECT. */
  public static SelectStep step(SelectValidator validator) {
    return new SeriesStep(validator);
  }

  /** Replaces the markers in a converted plan, whose joins are already lowered. */
  public static RelNode lower(RelNode plan) {
    return SeriesLowering.lower(plan);
  }
}
