package dev.lockstep.dialect;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParseException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** From text to a syntax tree. */
class ParsingTest {
  private static SqlNode parse(String dialect, String sql) throws SqlParseException {
    return LockstepPlanner.create(MarketSchema.config().build(), dialect).parse(sql);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          standard => FROM t WHERE a > 1 => SELECT * FROM t WHERE a > 1
          standard => t WHERE a > 1 LIMIT 2 => SELECT * FROM t WHERE a > 1 LIMIT 2
          standard => SELECT 3_600 AS n => SELECT 3600 AS n
          standard => SELECT a AS n // a remark => SELECT a AS n
          standard => SELECT a + 1 | 2 AS n => SELECT (a + 1) | 2 AS n
          standard => SELECT "a b" => SELECT `a b`
          tdengine => SELECT "a b" AS s => SELECT 'a b' AS s
          standard => SELECT 1h30m AS d => SELECT INTERVAL '90 minutes' AS d
          standard => SELECT value, time, count FROM t => SELECT `value`, `time`, `count` FROM t
          standard => FROM t LIMIT 2, 5 => FROM t LIMIT 5 OFFSET 2
          questdb  => FROM t LIMIT 2, 5 => FROM t LIMIT 3 OFFSET 2
          iotdb    => SELECT 2024-01-31 AS d => SELECT '2024-01-31' AS d
          standard => SELECT 2024-01-31 AS d => SELECT 2024 - 01 - 31 AS d
          standard => SELECT lag(a IGNORE NULLS) OVER () AS n => SELECT lag(a) IGNORE NULLS OVER () AS n
          standard => SELECT f() OVER (RANGE 5 MINUTES PRECEDING) AS n => SELECT f() OVER (RANGE 5m PRECEDING) AS n
          """)
  void twoSpellingsGiveOneTree(String dialect, String first, String second) throws Exception {
    assertThat(parse(dialect, first).toString(), is(parse(dialect, second).toString()));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          SELECT 'open => 8 => no closing quote
          SELEC a FROM t => 1 => No statement begins with "SELEC"
          SELECT 5parsecs => 8 => is no duration
          SELECT 1__000 => 8 => between two digits
          SELECT a FROM t LIMIT -1 => 24 => LIMIT cannot be negative
          SELECT a FROM t WHERE => 21 => the end of the statement
          """)
  void faultHasAPlaceAndACause(String sql, int column, String cause) {
    SqlParseException fault = assertThrows(SqlParseException.class, () -> parse("standard", sql));
    assertThat(fault.getMessage(), containsString(cause));
    assertThat(fault.getPos().getColumnNum(), is(column));
  }
}
