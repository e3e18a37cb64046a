package dev.lockstep.dialect.internal.join;

import java.util.EnumSet;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** A part of ON that compares the two sides, turned round to read "driver operator probe". */
record SideComparison(RexNode source, RexNode driver, SqlKind operator, RexNode probe) {
  private static final Set<SqlKind> EQUALITIES =
      EnumSet.of(SqlKind.EQUALS, SqlKind.IS_NOT_DISTINCT_FROM);

  /** Returns the comparison that a condition is, or null if it is something else. */
  static @Nullable SideComparison of(RexNode condition, JoinSide driver, JoinSide probe) {
    if (!(condition instanceof RexCall call) || !call.isA(SqlKind.BINARY_COMPARISON)) {
      return null;
    }
    RexNode first = call.getOperands().get(0);
    RexNode second = call.getOperands().get(1);
    if (driver.owns(first) && probe.owns(second)) {
      return new SideComparison(condition, first, call.getKind(), second);
    }
    return driver.owns(second) && probe.owns(first)
        ? new SideComparison(condition, second, call.getKind().reverse(), first)
        : null;
  }

  boolean isEquality() {
    return EQUALITIES.contains(operator);
  }

  boolean isInequality() {
    return SqlKind.ORDER_COMPARISON.contains(operator);
  }

  /** Returns whether both sides are timestamps computed from the given time columns. */
  boolean reads(RexNode driverTime, RexNode probeTime) {
    return reads(driver, driverTime, probe) && reads(probe, probeTime, driver);
  }

  /** Returns whether both sides are timestamps, and at least one is computed from a time column. */
  boolean readsEither(RexNode driverTime, RexNode probeTime) {
    return reads(driver, driverTime, probe) || reads(probe, probeTime, driver);
  }

  /** Returns whether the sides are the given time columns, truncated or not, with no offset. */
  boolean isPlain(RexNode driverTime, RexNode probeTime) {
    return isSame(untruncated(driver), driverTime) && isSame(untruncated(probe), probeTime);
  }

  boolean truncatesBoth() {
    return untruncated(driver) != driver && untruncated(probe) != probe;
  }

  private static boolean reads(RexNode side, RexNode time, RexNode other) {
    return isTimestamp(side)
        && isTimestamp(other)
        && RelOptUtil.InputFinder.bits(side).intersects(RelOptUtil.InputFinder.bits(time));
  }

  private static boolean isSame(RexNode side, RexNode time) {
    return side.isA(SqlKind.INPUT_REF)
        && isTimestamp(time)
        && RelOptUtil.InputFinder.bits(side).equals(RelOptUtil.InputFinder.bits(time));
  }

  private static RexNode untruncated(RexNode side) {
    return side instanceof RexCall call && call.getOperator().getName().equals("TIMETRUNCATE")
        ? call.getOperands().get(0)
        : side;
  }

  static boolean isTimestamp(RexNode expression) {
    return expression.getType().getSqlTypeName() == SqlTypeName.TIMESTAMP;
  }
}
