package dev.lockstep.rules.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.RuleConfig;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelRule;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.TimestampString;
import org.jspecify.annotations.Nullable;

/**
 * Planner rule that filters the probe's table by the keys and the range of time that follow from
 * the driver's filter, and for an ordinary inner join the driver's table by what follows from the
 * probe's. Only rows that are no driver row's candidates are left out, so no match changes.
 */
public final class DeriveProbeFilterRule extends RelRule<RuleConfig> {
  public static final RuleConfig CONFIG =
      new RuleConfig("DeriveProbeFilterRule", JoinDraft.OPERANDS, DeriveProbeFilterRule::new);

  private static final long NANOS_PER_MILLISECOND = 1_000_000;

  private static final int MILLISECOND_DIGITS = 3;
  private static final long EARLIEST_LITERAL =
      new TimestampString(1, 1, 1, 0, 0, 0).getMillisSinceEpoch();
  private static final long LATEST_LITERAL =
      new TimestampString(9999, 12, 31, 0, 0, 0).getMillisSinceEpoch();

  private DeriveProbeFilterRule(RuleConfig config) {
    super(config);
  }

  /** A comparison with a value that is the same for all rows, and any column on its left. */
  private record Test(SqlKind kind, RexNode value) {}

  /**
   * How far one input's raw time can lie from the other's, in nanoseconds.
   *
   * @param least null if there is no limit, as is {@code most}
   */
  private record Reach(@Nullable Long least, @Nullable Long most) {
    Reach reversed() {
      return new Reach(most == null ? null : -most, least == null ? null : -least);
    }
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    LogicalTimeJoin join = call.rel(0);
    if (join.filtersDerived() || !join.followsDriver()) {
      // Other rules may have moved the derived filters out of sight; or every probe row counts.
      return;
    }
    MatchShape shape = join.match().shape();
    boolean bothWays = join.joinType() == JoinRelType.INNER && shape.pick().takesAll();
    RelNode left = call.rel(1);
    RelNode right = call.rel(2);
    RelNode driver = left;
    RelNode probe = right;
    for (JoinSpec.Key key : shape.keys()) {
      probe = restrictKey(probe, key.probe(), testsOn(left, key.driver()));
      driver = bothWays ? restrictKey(driver, key.driver(), testsOn(right, key.probe())) : driver;
    }
    TimeWindow window = shape.window();
    if (window != null && typeOf(right, window.probe().column()).kind() == Type.Kind.TIMESTAMP) {
      int driverTime = window.driver().column();
      int probeTime = window.probe().column();
      Reach reach = reachOf(join, window);
      probe = restrictTime(probe, probeTime, testsOn(left, driverTime), reach);
      if (bothWays) {
        driver = restrictTime(driver, driverTime, testsOn(right, probeTime), reach.reversed());
      }
    }
    if (driver != left || probe != right) {
      call.transformTo(join.withInputs(driver, probe, true));
    }
  }

  private static Reach reachOf(LogicalTimeJoin join, TimeWindow window) {
    TimeWindow.Bound low = window.low();
    TimeWindow.Bound high = window.high();
    Long least = null;
    Long most = null;
    if (low != null && low.ascends()) {
      least = LongMath.saturatedSubtract(low.amount(), bucket(join.getLeft(), window.driver()));
    }
    if (high != null && high.ascends()) {
      most = LongMath.saturatedAdd(high.amount(), bucket(join.getRight(), window.probe()));
    }
    if (join.match().shape().pick().kind() == Pick.Kind.PREVAILING) {
      most = least == null || most == null ? null : (Long) Math.max(least, most);
      least = null;
    }
    return new Reach(
        least != null && TimeComparison.isModest(least) ? least : null,
        most != null && TimeComparison.isModest(most) ? most : null);
  }

  /** Returns nanoseconds by which truncation moves a time at most. */
  private static long bucket(RelNode input, TimeWindow.Time time) {
    TimeGrid grid = time.grid();
    if (grid == null) {
      return 0;
    }
    long tick = Timestamps.nanosPerTick(typeOf(input, time.column()).precision());
    return LongMath.saturatedMultiply(grid.usualTicks(), grid.isFixed() ? tick : 3 * tick);
  }

  private static RelNode restrictKey(RelNode input, int column, List<List<Test>> conditions) {
    RelNode restricted = input;
    for (List<Test> alternatives : conditions) {
      if (alternatives.stream().allMatch(test -> test.kind == SqlKind.EQUALS)) {
        restricted = restrict(restricted, column, alternatives);
      }
    }
    return restricted;
  }

  private static RelNode restrictTime(
      RelNode input, int column, List<List<Test>> conditions, Reach reach) {
    RelNode restricted = input;
    for (List<Test> alternatives : conditions) {
      Test test = alternatives.get(0);
      if (alternatives.size() > 1 || Types.of(test.value.getType()).kind() != Type.Kind.TIMESTAMP) {
        continue;
      }
      boolean upper = test.kind == SqlKind.LESS_THAN || test.kind == SqlKind.LESS_THAN_OR_EQUAL;
      if (!upper && reach.least != null) {
        RexNode first = moved(input, test.value, reach.least, RoundingMode.FLOOR);
        Test from = new Test(SqlKind.GREATER_THAN_OR_EQUAL, first);
        restricted = restrict(restricted, column, List.of(from));
      }
      if ((upper || test.kind == SqlKind.EQUALS) && reach.most != null) {
        RexNode last = moved(input, test.value, reach.most, RoundingMode.CEILING);
        Test to = new Test(SqlKind.LESS_THAN_OR_EQUAL, last);
        if (!ColumnSources.isLockstepTable(ColumnSources.leaf(input, column))) {
          // Its database may hold finer times, which Calcite will cut down to this millisecond.
          to =
              new Test(
                  SqlKind.LESS_THAN,
                  moved(
                      input, test.value, reach.most + NANOS_PER_MILLISECOND, RoundingMode.CEILING));
        }
        restricted = restrict(restricted, column, List.of(to));
      }
    }
    return restricted;
  }

  /** Moves a time by at least an amount, in milliseconds, whose range is too wide to overflow. */
  private static RexNode moved(RelNode node, RexNode time, long nanos, RoundingMode rounding) {
    if (nanos == 0) {
      return time;
    }
    RexBuilder builder = node.getCluster().getRexBuilder();
    long millis = LongMath.divide(nanos, NANOS_PER_MILLISECOND, rounding);
    RexNode start = time;
    if (Types.of(time.getType()).precision() > MILLISECOND_DIGITS) {
      start = Pairs.withDigits(builder, time, MILLISECOND_DIGITS);
      millis += rounding == RoundingMode.CEILING ? 1 : 0;
    }
    if (RexUtil.removeCast(time) instanceof RexLiteral literal
        && literal.getTypeName() == SqlTypeName.TIMESTAMP
        && literal.getType().getPrecision() <= time.getType().getPrecision()
        && Nodes.zone(node).getRules().isFixedOffset()) {
      // Any database understands a literal, but each has its own arithmetic.
      long sum = Objects.requireNonNull(literal.getValueAs(Long.class)) + millis;
      if (sum > EARLIEST_LITERAL && sum < LATEST_LITERAL) {
        return builder.makeTimestampLiteral(
            TimestampString.fromMillisSinceEpoch(sum), MILLISECOND_DIGITS);
      }
    }
    RexNode interval =
        builder.makeIntervalLiteral(
            BigDecimal.valueOf(millis),
            new SqlIntervalQualifier(
                TimeUnit.SECOND, -1, null, MILLISECOND_DIGITS, SqlParserPos.ZERO));
    return builder.makeCall(
        start.getType(), SqlStdOperatorTable.DATETIME_PLUS, List.of(start, interval));
  }

  /** Returns conditions that a column's values meet, each a list of alternatives. */
  private static List<List<Test>> testsOn(RelNode node, int column) {
    List<List<Test>> conditions = new ArrayList<>();
    if (node instanceof LogicalFilter filter) {
      for (RexNode conjunct : Nodes.conjuncts(filter)) {
        List<RexNode> alternatives = RelOptUtil.disjunctions(conjunct);
        List<Test> tests = new ArrayList<>();
        alternatives.forEach(alternative -> addTest(alternative, column, tests));
        if (!tests.isEmpty() && tests.size() == alternatives.size()) {
          conditions.add(tests);
        }
      }
    }
    int below = ColumnSources.below(node, column);
    if (below >= 0) {
      conditions.addAll(testsOn(Nodes.input(node, 0), below));
    }
    return conditions;
  }

  private static void addTest(RexNode condition, int column, List<Test> tests) {
    if (!(condition instanceof RexCall call)
        || !(call.isA(SqlKind.EQUALS) || call.isA(SqlKind.ORDER_COMPARISON))) {
      return;
    }
    for (int side = 0; side < 2; side++) {
      RexNode value = call.getOperands().get(1 - side);
      if (Nodes.uncast(call.getOperands().get(side)) instanceof RexInputRef reference
          && reference.getIndex() == column
          && Nodes.isFixed(value)) {
        tests.add(new Test(side == 0 ? call.getKind() : call.getKind().reverse(), value));
      }
    }
  }

  /** Puts a condition just above the table that a column comes from, if it is new and of use. */
  private static RelNode restrict(RelNode node, int column, List<Test> alternatives) {
    if (testsOn(node, column).contains(alternatives)) {
      return node;
    }
    RexBuilder builder = node.getCluster().getRexBuilder();
    return ColumnSources.filterLeaf(
        node,
        column,
        value -> {
          List<RexNode> tests = new ArrayList<>();
          for (Test test : alternatives) {
            SqlOperator operator = RelOptUtil.op(test.kind, SqlStdOperatorTable.EQUALS);
            tests.add(builder.makeCall(operator, value, test.value));
          }
          return RexUtil.composeDisjunction(builder, tests);
        });
  }

  private static Type typeOf(RelNode node, int column) {
    return Types.of(node.getRowType().getFieldList().get(column).getType());
  }
}
