package dev.lockstep.rules;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.base.Throwables;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.dialect.LockstepPlanner;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.FrameworkConfig;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Lockstep's nodes and tables among a host's own. */
class HostPlanTest {
  private static final String ASOF =
      "SELECT t.price, q.bid FROM trades t LEFT ASOF JOIN quotes q ON t.sym = q.sym";

  /** The last trade is 400 microseconds before a quote, which milliseconds would not show. */
  private static final List<String> ASOF_ROWS = List.of("10,9", "20,null", "30,8");

  private final MarketHost host = new MarketHost();

  @AfterEach
  void close() throws SQLException {
    host.close();
  }

  @Test
  void aScanPassesItsColumnsAndFilters() throws SQLException {
    assertThat(
        host.rows(
            "SELECT bid FROM quotes WHERE sym = ? AND ts > TIMESTAMP '1970-01-01 00:00:01' AND ts <= TIMESTAMP '1970-01-01 00:00:04'",
            "A"),
        contains("8", "29"));
    ScanRequest request = host.quotes.requests.get(0);
    assertThat(request.columns(), containsInAnyOrder(0, 1, 2));
    assertThat(request.keys(), is(Map.of(1, Set.of("A"))));
    // Calcite sees milliseconds, so the quote at 4.0009 s passes its filter.
    assertThat(request.range(), is(new TimeRange(1_001_000, 4_000_999)));
  }

  @Test
  void aScanIsNotSortedByItsTimeButByAnyOtherColumn() throws SQLException {
    assertThat(
        host.rows("EXPLAIN PLAN FOR SELECT bid, ts FROM quotes ORDER BY ts").get(0),
        not(containsString("Sort")));
    assertThat(host.rows("SELECT bid FROM quotes ORDER BY bid"), contains("8", "9", "19", "29"));
    assertThat(host.rows("SELECT bid, ts FROM quotes ORDER BY ts DESC").get(0), startsWith("29,"));
  }

  @Test
  void everyWayOfPlanningKeepsAllDigits() throws SQLException {
    assertThat(host.rows(host.logical(ASOF)), is(ASOF_ROWS));
    assertThat(host.rows(MarketHost.volcano(host.logical(ASOF))), is(ASOF_ROWS));
    assertThat(
        host.rows(MarketHost.run(LockstepPrograms.standard(), host.logical(ASOF))), is(ASOF_ROWS));
    RelNode converted = MarketHost.hep(host.logical(ASOF), LockstepRules.ALL_RULES);
    assertThat(converted.getConvention(), is(LockstepConvention.INSTANCE));
    assertThat(host.rows(converted), is(ASOF_ROWS));
  }

  @Test
  void volcanoPlansFromTheTopAndWithoutCollations() throws SQLException {
    RelNode plan = host.logical(ASOF + " ORDER BY t.price DESC");
    ((VolcanoPlanner) plan.getCluster().getPlanner()).setTopDownOpt(true);
    assertThat(host.rows(MarketHost.volcano(plan)), contains("30,8", "20,null", "10,9"));

    FrameworkConfig config =
        Frameworks.newConfigBuilder()
            .defaultSchema(host.schema)
            .traitDefs(ConventionTraitDef.INSTANCE)
            .build();
    assertThat(
        host.rows(MarketHost.volcano(MarketHost.plan(LockstepPlanner.create(config), ASOF))),
        is(ASOF_ROWS));
  }

  @Test
  void aMergeRequiresOrderAndDerivesIt() {
    RelNode plan = host.logical("SELECT t.ts FROM trades t LEFT ASOF JOIN other.fills f");
    RelTraitSet columnar = plan.getCluster().traitSetOf(LockstepConvention.INSTANCE);
    RelNode planned =
        LockstepPrograms.standard()
            .run(plan.getCluster().getPlanner(), plan, columnar, List.of(), List.of());
    assertThat(planned.getTraitSet().getCollation(), is(RelCollations.of(0)));
    assertThat(planned.getInput(0) instanceof Sort, is(false));
    assertThat(planned.getInput(1) instanceof Sort, is(true));
  }

  @Test
  void anOrderByInAnInputSettlesTies() throws SQLException {
    String sql =
        """
        SELECT q.bid FROM trades t ASOF JOIN
        (SELECT timetruncate(ts, 1h) AS ts, bid FROM quotes ORDER BY 1, bid DESC) q ON t.ts >= q.ts""";
    assertThat(host.rows(MarketHost.volcano(host.logical(sql))), contains("8", "8", "8"));
  }

  @Test
  void theHostsJavaTypesPassThroughAJoin() throws SQLException {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(host.schema).build());
    RelNode driver = builder.scan("other", "fills").build();
    RelNode probe = builder.scan("quotes").build();
    TimeMatch match = TimeMatch.builder().times(0, 0).until(Duration.ZERO).latest(1).build();
    builder.push(LogicalTimeJoin.create(driver, probe, JoinRelType.INNER, match));
    builder.project(
        builder.cast(builder.field(0), SqlTypeName.VARCHAR), builder.field(1), builder.field(4));
    assertThat(host.rows(builder.build()), contains("1970-01-01 00:00:02,0.125,8"));
  }

  @Test
  void theHostKeepsItsOwnMeaningOfACast() throws SQLException {
    RelBuilder builder =
        RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(host.schema).build());
    TimeMatch match = TimeMatch.builder().times(0, 0).until(Duration.ZERO).latest(1).build();
    builder.push(
        LogicalTimeJoin.create(
            builder.scan("trades").build(),
            builder.scan("quotes").build(),
            JoinRelType.LEFT,
            match));
    RexNode almost =
        builder.call(SqlStdOperatorTable.MULTIPLY, builder.field("price"), builder.literal(0.99e0));
    // Calcite cuts the fraction off, where Lockstep would round.
    assertThat(
        host.rows(builder.project(builder.cast(almost, SqlTypeName.INTEGER)).build()),
        contains("9", "19", "29"));
  }

  @Test
  void aFalseClaimOfOrderIsAnError() {
    host.schema.add("claims", new Unordered());
    RelNode plan =
        MarketHost.run(
            LockstepPrograms.standard(), host.logical("SELECT * FROM trades ASOF JOIN claims"));
    Exception error = assertThrows(Exception.class, () -> host.rows(plan));
    assertThat(
        Throwables.getRootCause(error).getMessage(), containsString("should be ordered by ts"));
  }

  @Test
  void aHostCanListAPlansTables() {
    RelNode plan =
        host.logical(
            "SELECT max(q.bid) FROM trades t ASOF JOIN quotes q ON t.sym = q.sym INTERVAL(1s)");
    assertThat(
        RelOptUtil.findAllTableQualifiedNames(plan), containsInAnyOrder("[trades]", "[quotes]"));
    assertThat(
        RelOptUtil.findAllTableQualifiedNames(MarketHost.run(LockstepPrograms.standard(), plan)),
        containsInAnyOrder("[trades]", "[quotes]"));
  }

  /** A table whose times descend, although it declares that they ascend. */
  private static final class Unordered extends AbstractTable implements ScannableTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("ts", SqlTypeName.TIMESTAMP, 3)
          .add("n", SqlTypeName.INTEGER)
          .build();
    }

    @Override
    public Statistic getStatistic() {
      return Statistics.of(2, List.of(), List.of(RelCollations.of(0)));
    }

    @Override
    public Enumerable<Object[]> scan(DataContext context) {
      return Linq4j.asEnumerable(List.of(new Object[] {2L, 1}, new Object[] {1L, 2}));
    }
  }
}
