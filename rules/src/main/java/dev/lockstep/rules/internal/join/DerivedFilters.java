package dev.lockstep.rules.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.JoinType;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.scan.ColumnarScan;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Tells the probe's scan the keys and the range of time that follow from the driver's filter, and
 * for an ordinary inner join the driver's scan what follows from the probe's. Only rows that are no
 * driver row's candidates are left out, so no match changes.
 */
final class DerivedFilters {
  private static final long NANOS_PER_MILLISECOND = 1_000_000;

  private static final int MILLISECOND_DIGITS = 3;

  private DerivedFilters() {}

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

  static @Nullable RelNode derive(ColumnarJoin join) {
    JoinShape shape = join.shape();
    if (join.filtersDerived() || !shape.followsDriver()) {
      return null;
    }
    boolean bothWays = shape.type() == JoinType.INNER && shape.pick().takesAll();
    RelNode left = join.getLeft();
    RelNode right = join.getRight();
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
    return join.withDerivedFilters(driver, probe);
  }

  private static Reach reachOf(ColumnarJoin join, TimeWindow window) {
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
    if (join.shape().pick().kind() == Pick.Kind.PREVAILING) {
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
      for (RexNode conjunct : RelOptUtil.conjunctions(filter.getCondition())) {
        List<RexNode> alternatives = RelOptUtil.disjunctions(conjunct);
        List<Test> tests = new ArrayList<>();
        alternatives.forEach(alternative -> addTest(alternative, column, tests));
        if (!tests.isEmpty() && tests.size() == alternatives.size()) {
          conditions.add(tests);
        }
      }
    }
    int below = source(node, column);
    if (below >= 0) {
      conditions.addAll(testsOn(node.getInput(0), below));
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
      if (call.getOperands().get(side) instanceof RexInputRef reference
          && reference.getIndex() == column
          && Pairs.isWithin(value, 0, 0)) {
        tests.add(new Test(side == 0 ? call.getKind() : call.getKind().reverse(), value));
      }
    }
  }

  /**
   * Returns the column of a node's first input that a filter can test in a column's place, or -1.
   */
  private static int source(RelNode node, int column) {
    if (node instanceof LogicalProject project && !project.containsOver()) {
      return project.getProjects().get(column) instanceof RexInputRef input ? input.getIndex() : -1;
    }
    if (node instanceof LogicalTimeJoin join) {
      return JoinFilters.followsDriver(join) && column < Pairs.width(join.getLeft()) ? column : -1;
    }
    return node instanceof LogicalFilter ? column : -1;
  }

  /** Puts a condition just above the scan that a column comes from, if that scan gains by it. */
  private static RelNode restrict(RelNode node, int column, List<Test> alternatives) {
    RelNode input = node instanceof LogicalFilter filter ? filter.getInput() : node;
    if (input instanceof ColumnarScan scan) {
      if (!gains(scan, column)) {
        return node;
      }
      RexBuilder builder = node.getCluster().getRexBuilder();
      List<RexNode> conditions = new ArrayList<>();
      if (node instanceof LogicalFilter filter) {
        conditions.add(filter.getCondition());
      }
      List<RexNode> tests = new ArrayList<>();
      for (Test test : alternatives) {
        SqlOperator operator = RelOptUtil.op(test.kind, SqlStdOperatorTable.EQUALS);
        tests.add(builder.makeCall(operator, builder.makeInputRef(scan, column), test.value));
      }
      conditions.add(RexUtil.composeDisjunction(builder, tests));
      return Nodes.filter(scan, conditions);
    }
    int below = source(node, column);
    if (below < 0) {
      return node;
    }
    List<RelNode> inputs = new ArrayList<>(node.getInputs());
    inputs.set(0, restrict(inputs.get(0), below, alternatives));
    return inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
  }

  /** A merge passes over rows in memory faster than a filter could, unless whole parts drop out. */
  private static boolean gains(ColumnarScan scan, int column) {
    Source source = scan.source();
    int own = scan.columns().get(column);
    return !(source instanceof ResidentSource && source.isOrdered())
        || own == source.timeColumn()
        || (source instanceof PartitionedSource parts && parts.partitionColumns().contains(own));
  }

  private static Type typeOf(RelNode node, int column) {
    return Types.of(node.getRowType().getFieldList().get(column).getType());
  }
}
