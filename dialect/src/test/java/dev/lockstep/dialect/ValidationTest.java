package dev.lockstep.dialect;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.tools.Planner;
import org.apache.calcite.tools.ValidationException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The names and types that validation gives a query's columns, and what it refuses. */
class ValidationTest {
  private static RelDataType validate(String dialect, String sql) throws Exception {
    Planner planner = LockstepPlanner.create(MarketSchema.config().build(), dialect);
    return planner.validateAndGetType(planner.parse(sql)).right;
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          standard => FROM trades ASOF JOIN quotes ON (sym) => [ts, sym, price, ts0, sym0, bid]
          questdb  => FROM trades ASOF JOIN quotes ON (sym) => [ts, sym, price, ts1, sym1, bid]
          standard => FROM trades ASOF JOIN quotes USING (sym, ts) => [ts, sym, price, bid]
          standard => FROM trades t SEMI JOIN quotes q ON t.sym = q.sym => [ts, sym, price]
          standard => SELECT max(price) + 1 FROM trades => [max(price) + 1]
          questdb  => SELECT sym, max(price) FROM trades => [sym, max]
          standard => SELECT last(*) FROM quotes => [last(ts), last(sym), last(bid)]
          standard => WITH Trades AS (SELECT 1 AS one) SELECT * FROM TRADES => [one]
          """)
  void namesColumns(String dialect, String sql, String names) throws Exception {
    assertThat(validate(dialect, sql).getFieldNames().toString(), is(names));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          standard => 7 / 2 => INTEGER NOT NULL
          tdengine => 7 / 2 => DOUBLE
          standard => avg(1) => DOUBLE
          standard => sum(1) => BIGINT
          standard => ts + 1s => TIMESTAMP(3) NOT NULL
          standard => ts + 1ns => TIMESTAMP(9) NOT NULL
          standard => count(*) OVER (ORDER BY ts) => BIGINT NOT NULL
          standard => min(ts) OVER (ROWS 0 PRECEDING EXCLUDE CURRENT ROW) => TIMESTAMP(3)
          """)
  void typesExpressions(String dialect, String expression, String type) throws Exception {
    RelDataType row = validate(dialect, "SELECT " + expression + " FROM trades");
    assertThat(row.getFieldList().get(0).getType().getFullTypeString(), is(type));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          SELECT prize FROM trades => Line 1, column 8: Column 'prize' not found
          SELECT sym, sum(price) FROM trades => Line 1, column 8: Expression 'sym' is not being grouped
          SELECT rank() OVER w FROM trades => Line 1, column 20: Window 'w' not found
          SELECT bid FROM trades t SEMI JOIN quotes q ON TRUE => Line 1, column 8: This join returns no columns of 'q'
          SELECT twa(x) FROM (SELECT 1 AS x) => Line 1, column 8: TWA needs a time column
          """)
  void faultHasAPlaceAndACause(String sql, String message) {
    ValidationException fault =
        assertThrows(ValidationException.class, () -> validate("standard", sql));
    assertThat(fault.getMessage(), startsWith(message));
  }
}
