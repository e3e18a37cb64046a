package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * A part of a join's condition, solved for the probe's time: {@code probe operator driver + amount
 * + offset}. It may have been written with sums, differences or ABS on either side. The times are
 * timestamps, dates or whole numbers, expanded as by {@link JoinInput}.
 *
 * @param amount nanoseconds for timestamps, else the times' own units
 * @param offset a duration that the driver can compute, or null
 */
record TimeComparison(
    RexNode probe, SqlKind operator, RexNode driver, long amount, @Nullable RexNode offset) {
  /** Amounts stay below this, so that adding up a few of them cannot overflow. */
  private static final long MAX_AMOUNT = Long.MAX_VALUE / 8;

  /** Returns the comparisons that together mean the same as a condition, or none. */
  static List<TimeComparison> of(RexNode condition, JoinDraft draft) {
    if (!(condition instanceof RexCall written)) {
      return List.of();
    }
    if (written.isA(SqlKind.NOT) && written.getOperands().get(0).isA(SqlKind.ORDER_COMPARISON)) {
      RexNode opposite =
          RexUtil.negate(
              draft.join().getCluster().getRexBuilder(), (RexCall) written.getOperands().get(0));
      return opposite == null ? List.of() : of(opposite, draft);
    }
    RexCall call =
        RelOptUtil.collapseExpandedIsNotDistinctFromExpr(
            written, draft.join().getCluster().getRexBuilder());
    SqlKind operator = operatorOf(call);
    if (operator == null) {
      return List.of();
    }
    RexNode left = call.getOperands().get(0);
    RexNode right = call.getOperands().get(1);
    if (operator == SqlKind.GREATER_THAN || operator == SqlKind.GREATER_THAN_OR_EQUAL) {
      left = right;
      right = call.getOperands().get(0);
      operator = operator.reverse();
    }
    List<Integer> signs = List.of(1);
    if (operator != SqlKind.EQUALS
        && left instanceof RexCall abs
        && abs.getOperator().getName().equals("ABS")) {
      left = abs.getOperands().get(0);
      signs = List.of(1, -1);
    }
    List<TimeComparison> comparisons = new ArrayList<>();
    for (int sign : signs) {
      Sum sum = new Sum(draft);
      TimeComparison solved =
          sum.add(left, sign) && sum.add(right, -1) ? sum.solve(operator) : null;
      if (solved == null) {
        return List.of();
      }
      comparisons.add(solved);
    }
    return comparisons;
  }

  /** Returns the constant by which a sum or difference moves its first operand, or null. */
  static @Nullable Long shiftOf(RexNode expression, ZoneId zone) {
    if (!(expression instanceof RexCall call)
        || !(call.isA(SqlKind.PLUS) || call.isA(SqlKind.MINUS))
        || !(call.getOperands().get(1) instanceof RexLiteral literal)
        || literal.isNull()
        || !isLike(call, call.getOperands().get(0))) {
      return null;
    }
    Long amount = null;
    if (kindOf(call) == Type.Kind.TIMESTAMP && kindOf(literal) == Type.Kind.DURATION) {
      Span span = Literals.span(literal);
      amount = span.isFixed(zone) ? constant(literal, zone) : null;
    } else if (SqlTypeUtil.isIntType(call.getType()) && SqlTypeUtil.isIntType(literal.getType())) {
      amount = constant(literal, zone);
    }
    return amount == null || call.isA(SqlKind.PLUS) ? amount : (Long) (-amount);
  }

  static boolean isModest(long amount) {
    return amount > -MAX_AMOUNT && amount < MAX_AMOUNT;
  }

  boolean isOnTimestamps() {
    return kindOf(probe) == Type.Kind.TIMESTAMP;
  }

  boolean limitsBelow() {
    return operator != SqlKind.LESS_THAN && operator != SqlKind.LESS_THAN_OR_EQUAL;
  }

  boolean limitsAbove() {
    return operator != SqlKind.GREATER_THAN && operator != SqlKind.GREATER_THAN_OR_EQUAL;
  }

  boolean isInclusive() {
    return operator != SqlKind.LESS_THAN && operator != SqlKind.GREATER_THAN;
  }

  private static @Nullable SqlKind operatorOf(RexCall call) {
    return switch (call.getKind()) {
      case EQUALS, LESS_THAN, LESS_THAN_OR_EQUAL, GREATER_THAN, GREATER_THAN_OR_EQUAL ->
          call.getKind();
      case IS_NOT_DISTINCT_FROM ->
          call.getOperands().stream().allMatch(side -> side.getType().isNullable())
              ? null
              : SqlKind.EQUALS;
      default -> null;
    };
  }

  private static @Nullable Long constant(RexLiteral literal, ZoneId zone) {
    return Literals.value(literal, zone) instanceof Long value && isModest(value) ? value : null;
  }

  private static Type.Kind kindOf(RexNode expression) {
    return Types.of(expression.getType()).kind();
  }

  /** Returns whether two expressions are times whose stored values the merge can compare. */
  static boolean isLike(RexNode one, RexNode other) {
    Type.Kind kind = kindOf(one);
    return SqlTypeUtil.isIntType(one.getType())
        ? SqlTypeUtil.isIntType(other.getType())
        : (kind == Type.Kind.TIMESTAMP || kind == Type.Kind.DATE) && kind == kindOf(other);
  }

  /** An expression with a sign. */
  private record Term(RexNode value, int sign) {}

  /** The difference of a comparison's two sides, term by term. */
  private static final class Sum {
    private final JoinDraft draft;
    private final ZoneId zone;
    private final List<Term> driverTimes = new ArrayList<>();
    private final List<Term> probeTimes = new ArrayList<>();
    private final List<Term> offsets = new ArrayList<>();
    private long constant;

    Sum(JoinDraft draft) {
      this.draft = draft;
      this.zone = Nodes.zone(draft.join());
    }

    /** Adds an expression over a pair, or returns false if it has no form that helps. */
    boolean add(RexNode term, int sign) {
      boolean isDuration = kindOf(term) == Type.Kind.DURATION;
      if (term instanceof RexLiteral literal) {
        boolean counts = isDuration || SqlTypeUtil.isIntType(term.getType());
        return counts && addConstant(constant(literal, zone), sign);
      }
      if (isDuration && draft.driver().canCompute(term)) {
        return offsets.add(new Term(draft.driver().expand(term), sign));
      }
      if (draft.driver().owns(term)) {
        return addTime(draft.driver().expand(term), sign, driverTimes);
      }
      if (draft.probe().owns(term)) {
        return addTime(draft.probe().expand(term), sign, probeTimes);
      }
      if (!(term instanceof RexCall call) || !call.isA(SqlKind.MINUS)) {
        return false;
      }
      RexNode end = call.getOperands().get(0);
      RexNode start = call.getOperands().get(1);
      boolean isDifference = isDuration ? kindOf(end) == Type.Kind.TIMESTAMP : isLike(call, end);
      return isDifference && isLike(end, start) && add(end, sign) && add(start, -sign);
    }

    private boolean addTime(RexNode time, int sign, List<Term> times) {
      Long shift = shiftOf(time, zone);
      if (shift == null) {
        return times.add(new Term(time, sign));
      }
      return addConstant(shift, sign)
          && addTime(((RexCall) time).getOperands().get(0), sign, times);
    }

    private boolean addConstant(@Nullable Long amount, int sign) {
      constant += amount == null ? 0 : sign * amount;
      return amount != null && isModest(constant);
    }

    /** Solves {@code sum operator 0} for the probe's time. */
    @Nullable TimeComparison solve(SqlKind operator) {
      if (driverTimes.size() != 1 || probeTimes.size() != 1 || offsets.size() > 1) {
        return null;
      }
      Term driver = driverTimes.get(0);
      Term probe = probeTimes.get(0);
      if (driver.sign == probe.sign || !isLike(driver.value, probe.value)) {
        return null;
      }
      RexNode offset = null;
      if (!offsets.isEmpty()) {
        RexBuilder builder = draft.join().getCluster().getRexBuilder();
        offset = offsets.get(0).value;
        if (offsets.get(0).sign == probe.sign) {
          offset =
              builder.makeCall(offset.getType(), SqlStdOperatorTable.UNARY_MINUS, List.of(offset));
        }
      }
      return new TimeComparison(
          probe.value,
          probe.sign > 0 ? operator : operator.reverse(),
          driver.value,
          -probe.sign * constant,
          offset);
    }
  }
}
