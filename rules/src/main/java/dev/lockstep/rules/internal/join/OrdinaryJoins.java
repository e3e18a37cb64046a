package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.node.MatchShape;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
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

  private static RelNode restore(RelNode join, int width, IntUnaryOperator place) {
    return Nodes.select(join, IntStream.range(0, width).map(place).boxed().toList());
  }
}
