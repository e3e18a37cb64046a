package dev.lockstep.session.internal;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement that is ready to run any number of times. Preparing it changed nothing, and it needs
 * no closing. It is planned again by itself when its tables have changed, so the columns of an
 * {@link StatementOutcome} may differ from those announced here.
 */
public interface PreparedSql {
  /** Returns the result's columns, or none if the statement gives a count. */
  List<Column> columns();

  /** Returns, for each column that holds arrays, by its index, the type of the elements. */
  Map<Integer, Type> elementTypes();

  List<Type> parameterTypes();

  /** Returns the plan of a query over the tables as they are now; null for other statements. */
  @Nullable Plan plan();

  /** Returns what the user should know of the last run, such as the rows that a file skipped. */
  List<String> warnings();

  /** Runs the statement with one argument for each parameter. */
  StatementOutcome execute(List<ParameterValue> arguments, Cancellation cancellation);

  /**
   * Runs a statement that gives a count once for each list of arguments, and returns the counts. An
   * INSERT of values stores all of the rows or none.
   */
  default long[] executeBatch(List<List<ParameterValue>> batch, Cancellation cancellation) {
    return batch.stream()
        .mapToLong(arguments -> ((StatementOutcome.Count) execute(arguments, cancellation)).rows())
        .toArray();
  }
}
