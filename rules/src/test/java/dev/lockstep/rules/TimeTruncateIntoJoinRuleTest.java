package dev.lockstep.rules;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** TIMETRUNCATE moves from a join's inputs into its merge, under either of Calcite's planners. */
class TimeTruncateIntoJoinRuleTest {
  private static final String SQL =
      """
      SELECT t.price, q.bid FROM trades t LEFT ASOF JOIN quotes q
      ON timetruncate(t.ts, 1s) >= timetruncate(q.ts, 1s) AND t.sym = q.sym""";

  /**
   * The trades at 1.2 s and 4.0005 s get the later quotes at 1.9 s and 4.0009 s: the same second.
   */
  private static final List<String> ROWS = List.of("10,8", "20,null", "30,29");

  private final MarketHost host = new MarketHost();

  @AfterEach
  void close() throws SQLException {
    host.close();
  }

  @Test
  void underHep() throws SQLException {
    RelNode before = host.logical(SQL);
    assertThat(RelOptUtil.toString(before), containsString("driverTime=[4], probeTime=[4]"));
    assertThat(RelOptUtil.toString(before), containsString("TIMETRUNCATE($0, 1000"));

    RelNode absorbed = MarketHost.hep(before, List.of(LockstepRules.TIME_TRUNCATE_INTO_JOIN));
    RelNode after = MarketHost.run(LockstepPrograms.trimFields(), absorbed);
    assertThat(
        RelOptUtil.toString(after),
        containsString("driverTime=[0], driverTruncate=[1s], probeTime=[0], probeTruncate=[1s]"));
    assertThat(RelOptUtil.toString(after), not(containsString("TIMETRUNCATE")));
    assertThat(host.rows(MarketHost.volcano(after)), is(ROWS));
  }

  @Test
  void underVolcano() throws SQLException {
    RelNode without = host.logical(SQL);
    without
        .getCluster()
        .getPlanner()
        .setRuleDescExclusionFilter(Pattern.compile("TimeTruncateIntoJoinRule"));
    assertThat(RelOptUtil.toString(MarketHost.volcano(without)), containsString("TIMETRUNCATE"));

    RelNode with = MarketHost.volcano(host.logical(SQL));
    assertThat(RelOptUtil.toString(with), containsString("driverTruncate=[1s]"));
    assertThat(RelOptUtil.toString(with), not(containsString("Sort")));
    assertThat(host.rows(with), is(ROWS));
  }

  @Test
  void leavesAJoinThatMeasuresDistances() {
    RelNode nearest =
        host.logical(
            "SELECT * FROM (SELECT timetruncate(ts, 1s) AS ts FROM trades) t NEAREST JOIN quotes q");
    assertThat(
        RelOptUtil.toString(
            MarketHost.hep(nearest, List.of(LockstepRules.TIME_TRUNCATE_INTO_JOIN))),
        not(containsString("driverTruncate")));
  }
}
