package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Treats SQL's own joins as time joins that do not look at times yet. */
final class OrdinaryJoins {
  static final TimeMatch EVERY_ROW = TimeMatch.of(MatchShape.onCondition(Pick.NO_LIMIT));
  private static final TimeMatch ANY_ROW = TimeMatch.of(MatchShape.onCondition(1));

  private OrdinaryJoins() {}

  /** The right side drives a right join, so that the output follows the rows that it keeps. */
  static @Nullable RelNode convert(LogicalJoin join) {
    RexNode condition = join.getCondition();
    if (RexUtil.SubQueryFinder.find(condition) != null || !join.getVariablesSet().isEmpty()) {
      return null;
    }
    RelNode left = join.getLeft();
    RelNode right = join.getRight();
    JoinRelType type = join.getJoinType();
    return switch (type) {
      case INNER, LEFT, FULL ->
          LogicalTimeJoin.create(left, right, type, EVERY_ROW, condition, false);
      case RIGHT -> {
        IntUnaryOperator place = Pairs.swapped(width(left), width(right));
        RexNode moved = Pairs.renumber(condition, place);
        yield restore(
            LogicalTimeJoin.create(right, left, JoinRelType.LEFT, EVERY_ROW, moved, false),
            width(join),
            place);
      }
      case SEMI, ANTI -> {
        JoinRelType kept = type == JoinRelType.SEMI ? JoinRelType.INNER : type;
        yield restore(
            LogicalTimeJoin.create(left, right, kept, ANY_ROW, condition, false),
            width(join),
            column -> column);
      }
      default -> null;
    };
  }

  /** Makes an anti join of a left join of which a filter keeps only the rows without a match. */
  static @Nullable RelNode toAntiJoin(LogicalFilter filter, LogicalTimeJoin join) {
    if (join.joinType() != JoinRelType.LEFT || !join.match().equals(EVERY_ROW) || join.numbered()) {
      return null;
    }
    for (RexNode part : RelOptUtil.conjunctions(filter.getCondition())) {
      if (part.isA(SqlKind.IS_NULL)
          && ((RexCall) part).getOperands().get(0) instanceof RexInputRef column
          && column.getIndex() >= width(join.getLeft())
          && isSetInEveryMatch(join, column)) {
        RelNode unmatched =
            LogicalTimeJoin.create(
                join.getLeft(),
                join.getRight(),
                JoinRelType.ANTI,
                ANY_ROW,
                join.condition(),
                false);
        return filter.copy(filter.getTraitSet(), List.of(unmatched));
      }
    }
    return null;
  }

  private static boolean isSetInEveryMatch(LogicalTimeJoin join, RexInputRef column) {
    return Nodes.isNeverNull(join.getRight(), column.getIndex() - width(join.getLeft()))
        || RelOptUtil.conjunctions(join.condition()).stream()
            .anyMatch(
                part ->
                    (part.isA(SqlKind.EQUALS) || part.isA(SqlKind.ORDER_COMPARISON))
                        && ((RexCall) part)
                            .getOperands().stream().map(Nodes::uncast).anyMatch(column::equals));
  }

  private static RelNode restore(RelNode join, int width, IntUnaryOperator place) {
    return Nodes.select(join, IntStream.range(0, width).map(place).boxed().toList());
  }
}
