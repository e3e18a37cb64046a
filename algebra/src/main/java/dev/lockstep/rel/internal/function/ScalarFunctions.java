package dev.lockstep.rel.internal.function;

import org.apache.calcite.sql.SqlBasicFunction;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlReturnTypeInference;

/** The scalar functions that plans have beyond Calcite's. */
public final class ScalarFunctions {
  /** {@code NOW()}: the moment at which the statement began. */
  public static final SqlOperator NOW = function("NOW", ReturnTypes.TIMESTAMP).withDynamic(true);

  /** {@code TIMETRUNCATE(timestamp, literal interval [, literal zone])}. */
  public static final SqlOperator TIMETRUNCATE = function("TIMETRUNCATE", ReturnTypes.ARG0);

  /** {@code DATE_BIN(timestamp, literal interval, timestamp at which a bucket starts)}. */
  public static final SqlOperator DATE_BIN = function("DATE_BIN", ReturnTypes.ARG0_NULLABLE);

  /** {@code UNITS_BETWEEN(unit, start, end)}: how many whole units pass. */
  public static final SqlOperator UNITS_BETWEEN =
      function("UNITS_BETWEEN", ReturnTypes.BIGINT_NULLABLE);

  /** {@code WEEK_IN_MODE(date, mode)}: the week of the year as MySQL's WEEK counts it. */
  public static final SqlOperator WEEK_IN_MODE =
      function("WEEK_IN_MODE", ReturnTypes.BIGINT_NULLABLE);

  /** {@code TO_CHAR(timestamp, pattern [, literal zone])}. */
  public static final SqlOperator TO_CHAR = function("TO_CHAR", ReturnTypes.VARCHAR_NULLABLE);

  /** {@code TO_TIMESTAMP(text, pattern)}. */
  public static final SqlOperator TO_TIMESTAMP =
      function("TO_TIMESTAMP", ReturnTypes.TIMESTAMP_NULLABLE);

  /** {@code SUBSTR(text, start [, length])}, where a negative start counts from the end. */
  public static final SqlOperator SUBSTR = function("SUBSTR", ReturnTypes.VARCHAR_NULLABLE);

  /** A cast to the call's type that reads junk as 0 or NULL, and wraps integers around. */
  public static final SqlOperator LOOSE_CAST = function("LOOSE_CAST", ReturnTypes.ARG0);

  /** Its operand, or NULL if that is infinite or NaN. */
  public static final SqlOperator FINITE_OR_NULL =
      function("FINITE_OR_NULL", ReturnTypes.ARG0_FORCE_NULLABLE);

  private ScalarFunctions() {}

  private static SqlBasicFunction function(String name, SqlReturnTypeInference type) {
    return SqlBasicFunction.create(name, type, OperandTypes.VARIADIC);
  }
}
