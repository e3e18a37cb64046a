package dev.lockstep.dialect;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.Test;

/** Short queries with huge plans are refused; were they not, these tests would never end. */
class PlanningLimitsTest {
  private static String repeated(int times, String separator, IntFunction<String> part) {
    return IntStream.range(0, times).mapToObj(part).collect(Collectors.joining(separator));
  }

  private static void assertRefused(String sql, String cause) {
    Exception fault = assertThrows(Exception.class, () -> MarketSchema.plan("standard", sql));
    assertThat(fault.getMessage(), containsString(cause));
  }

  private static String doubling(int steps) {
    return "WITH s0 AS (FROM quotes), "
        + repeated(
            steps, ", ", i -> "s" + (i + 1) + " AS (SELECT a.* FROM s" + i + " a, s" + i + " b)")
        + " SELECT * FROM s"
        + steps;
  }

  @Test
  void tablesOfWithCountAtEachUse() throws Exception {
    assertThat(RelOptUtil.findAllTables(MarketSchema.plan("standard", doubling(5))).size(), is(32));
    assertRefused(doubling(60), "at most 5000 SELECTs");
  }

  @Test
  void groupingSetsMultiply() {
    String keys = repeated(7, ", ", i -> "price + " + i);
    assertRefused(
        "SELECT 1 FROM trades GROUP BY CUBE (" + keys + "), CUBE (" + keys + ")", "at most 4096");
  }

  @Test
  void groupedColumnsAreLimited() {
    assertRefused(
        "SELECT " + repeated(5001, ", ", i -> "max(price) AS m" + i) + " FROM trades",
        "at most 5000 columns");
  }

  @Test
  void nestedCallsMayNotDoubleWithoutEnd() {
    assertRefused(
        "SELECT " + "nullif(".repeat(50) + "price" + ", 1)".repeat(50) + " FROM trades",
        "repeat an operand");
    assertRefused(
        "SELECT " + "CASE ".repeat(50) + "1" + " WHEN 1 THEN 1 WHEN 2 THEN 2 END".repeat(50),
        "repeat an operand");
  }

  @Test
  void wideQueryFindsItsColumnsInAnyCase() throws Exception {
    RelNode plan =
        MarketSchema.plan(
            "standard",
            "SELECT C99, w.c7, last(*) FROM (SELECT ts, "
                + repeated(100, ", ", i -> "price AS c" + i)
                + " FROM trades) w GROUP BY c99, C7");
    assertThat(plan.getRowType().getFieldCount(), is(103));
  }
}
