package dev.lockstep.dialect;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The logical nodes that a query becomes. */
class ConversionTest {
  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          FROM trades t RIGHT ASOF JOIN quotes q ON t.sym = q.sym => TimeJoin(quotes, trades)
          FROM trades t ASOF JOIN quotes q ON t.ts > q.ts WHERE bid > 1 => Filter(TimeJoin(trades, quotes))
          FROM trades t ASOF JOIN quotes q ON t.ts > q.ts AND bid > 1 => TimeJoin(trades, Filter(quotes))
          SELECT count(*) FROM trades HORIZON JOIN quotes LIST (0s, 1s) AS h => Aggregate(TimeJoin(TimeOffsets(trades), quotes))
          SELECT max(price) FROM trades INTERVAL(1s) => TimeWindow(trades)
          SELECT max(price) FROM trades SAMPLE BY 1s FILL(PREV) => Fill(TimeWindow(trades))
          SELECT csum(price) FROM trades => RowFunctions(trades)
          FROM trades QUALIFY rank() OVER (ORDER BY ts) = 1 => Filter(Over(trades))
          SELECT count(*) OVER (ORDER BY sym GROUPS 1 PRECEDING) FROM trades => Over(Over(trades))
          FROM trades WHERE sym IN (SELECT sym FROM quotes) => Join(trades, Aggregate(quotes))
          FROM trades t WHERE EXISTS (FROM quotes WHERE bid > t.price) => Correlate(trades, Aggregate(Filter(quotes)))
          FROM trades t, LATERAL (FROM quotes WHERE bid > t.price) => Correlate(trades, Filter(quotes))
          """)
  void givesNodes(String sql, String outline) throws Exception {
    assertThat(MarketSchema.outline(MarketSchema.plan("standard", sql)), is(outline));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '§',
      textBlock =
          """
          standard => SELECT price, bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym AND t.ts >= q.ts
          standard => SELECT price, bid FROM trades t ASOF LEFT JOIN quotes q ON q.sym = t.sym AND q.ts <= t.ts
          standard => SELECT price, bid FROM trades t ASOF LEFT JOIN quotes q USING (sym, ts)
          standard => SELECT price, bid FROM trades t LEFT ASOF JOIN quotes q MATCH_CONDITION t.ts >= q.ts ON t.sym = q.sym
          tdengine => SELECT price, bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym
          questdb  => SELECT price, bid FROM trades ASOF JOIN quotes ON (sym)
          """)
  void everySpellingOfAsofIsOneNode(String dialect, String sql) throws Exception {
    String equal = dialect.equals("standard") ? "=" : "IS NOT DISTINCT FROM";
    RelNode plain =
        MarketSchema.plan(
            "standard",
            "SELECT price, bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym " + equal + " q.sym");
    assertThat(
        RelOptUtil.toString(MarketSchema.plan(dialect, sql)), is(RelOptUtil.toString(plain)));
  }
}
