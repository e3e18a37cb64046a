package dev.lockstep.rules.internal.join;

import static dev.lockstep.rules.internal.join.Pairs.width;

import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Treats SQL's own joins as time joins that do not look at times yet. */
final class OrdinaryJoins {
  private static final TimeMatch EVERY_ROW = TimeMatch.onCondition(TimeMatch.NO_LIMIT);
  private static final TimeMatch ANY_ROW = TimeMatch.onCondition(1);

  private OrdinaryJoins() {}

  /** The right side drives a right join, so that the output follows the rows that it keeps. */
  static @Nullable RelNode convert(LogicalJoin join) {
    RexNode condition = join.getCondition();
    if (RexUtil.SubQueryFinder.find(condition) != null) {
      return null;
    }
    RelNode left = join.getLeft();
    RelNode right = join.getRight();
    JoinRelType type = join.getJoinType();
    return switch (type) {
      case INNER, LEFT, FULL -> new LogicalTimeJoin(left, right, type, EVERY_ROW, condition, false);
      case RIGHT -> {
        IntUnaryOperator place = Pairs.swapped(width(left), width(right));
        RexNode moved = Pairs.renumber(condition, place);
        yield restore(
            new LogicalTimeJoin(right, left, JoinRelType.LEFT, EVERY_ROW, moved, false),
            width(join),
            place);
      }
      case SEMI, ANTI -> {
        JoinRelType kept = type == JoinRelType.SEMI ? JoinRelType.INNER : type;
        yield restore(
            new LogicalTimeJoin(left, right, kept, ANY_ROW, condition, false),
            width(join),
            column -> column);
      }
      default -> null;
    };
  }

  /** Turns {@code (a, b) JOIN c} into {@code a JOIN c JOIN b} if that avoids a cross product. */
  static @Nullable RelNode postponeCrossJoin(LogicalTimeJoin top) {
    if (!isPlainInner(top)
        || !(top.getLeft() instanceof LogicalTimeJoin cross)
        || !isPlainInner(cross)
        || !cross.condition().isAlwaysTrue()) {
      return null;
    }
    RelNode rotated = joinFirst(top, cross, 0);
    return rotated != null ? rotated : joinFirst(top, cross, 1);
  }

  private static @Nullable RelNode joinFirst(LogicalTimeJoin top, RelNode cross, int side) {
    RelNode first = cross.getInput(side);
    RelNode third = top.getRight();
    int firstStart = side == 0 ? 0 : width(cross) - width(first);
    int laterStart = side == 0 ? width(first) : 0;
    int lowerWidth = width(first) + width(third);
    IntUnaryOperator place =
        column -> {
          if (column >= width(cross)) {
            return column - width(cross) + width(first);
          }
          boolean ofFirst = column >= firstStart && column < firstStart + width(first);
          return ofFirst ? column - firstStart : column - laterStart + lowerWidth;
        };
    List<RexNode> lower = new ArrayList<>();
    List<RexNode> upper = new ArrayList<>();
    for (RexNode part : RelOptUtil.conjunctions(Pairs.renumber(top.condition(), place))) {
      ImmutableBitSet read = Pairs.columns(part);
      boolean links =
          Pairs.isWithin(part, 0, lowerWidth)
              && read.intersects(ImmutableBitSet.range(width(first)))
              && read.length() > width(first);
      (links ? lower : upper).add(part);
    }
    if (lower.isEmpty()) {
      return null;
    }
    RelNode linked = top.with(first, third, Pairs.and(top, lower));
    return restore(
        top.with(linked, cross.getInput(1 - side), Pairs.and(top, upper)), width(top), place);
  }

  private static boolean isPlainInner(LogicalTimeJoin join) {
    return join.joinType() == JoinRelType.INNER
        && join.match().equals(EVERY_ROW)
        && !join.numbered();
  }

  private static RelNode restore(RelNode join, int width, IntUnaryOperator place) {
    return Nodes.select(join, IntStream.range(0, width).map(place).boxed().toList());
  }
}
