package dev.lockstep.dialect.internal.subquery;

import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Join;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.util.ImmutableBitSet;

/** Replaces the subqueries in a plan's expressions, and its lateral joins, by stock nodes. */
public final class SubqueryLowering {
  private SubqueryLowering() {}

  /** Returns a plan with the same row type and no {@link SubqueryBinding}. */
  public static RelNode lower(RelNode original) {
    List<RelNode> inputs = original.getInputs().stream().map(SubqueryLowering::lower).toList();
    RelNode node =
        inputs.equals(original.getInputs())
            ? original
            : original.copy(original.getTraitSet(), inputs);
    if (node instanceof Join join && SubqueryBinding.LATERAL.wraps(join.getCondition())) {
      RexCall binding = (RexCall) join.getCondition();
      return correlate(join, binding.operands.get(0), SubqueryBinding.values(binding));
    }
    Finder finder = new Finder();
    node.accept(finder);
    if (finder.found.isEmpty()) {
      return node;
    }
    if (node instanceof Project project) {
      SubqueryJoins joins = new SubqueryJoins(project.getInput());
      List<RexNode> values = project.getProjects().stream().map(joins::value).toList();
      return Plans.project(joins.rows(), values, project.getRowType());
    }
    if (node instanceof Filter filter) {
      return filter(filter.getInput(), filter.getCondition());
    }
    if (node instanceof LogicalJoin join) {
      return typed(join(join), join.getRowType());
    }
    throw new StatementException(
        finder.found.get(0).getParserPosition(),
        "A subquery cannot stand here; select it in FROM first");
  }

  /** Returns whether an expression is a subquery that is still to be lowered. */
  public static boolean isSubquery(RexNode expression) {
    return SubqueryBinding.SUBQUERY.wraps(expression);
  }

  private static RelNode project(RelNode input, List<RexNode> expressions) {
    SubqueryJoins joins = new SubqueryJoins(input);
    List<RexNode> values = expressions.stream().map(joins::value).toList();
    return Plans.project(joins.rows(), values);
  }

  /** Applies the parts without a subquery first, so that the subqueries run for fewer rows. */
  private static RelNode filter(RelNode input, RexNode condition) {
    List<RexNode> parts = RelOptUtil.conjunctions(condition);
    RelNode rows = where(input, parts.stream().filter(part -> subqueries(part).isEmpty()).toList());
    for (RexNode part : parts) {
      if (!subqueries(part).isEmpty()) {
        SubqueryJoins joins = new SubqueryJoins(rows);
        RexNode remaining = joins.require(part);
        rows = Plans.project(where(joins.rows(), List.of(remaining)), Plans.columns(input));
      }
    }
    return typed(rows, input.getRowType());
  }

  private static RelNode typed(RelNode rows, RelDataType type) {
    return Plans.project(rows, Plans.columns(rows), type);
  }

  static RelNode where(RelNode input, List<RexNode> conditions) {
    RexBuilder builder = input.getCluster().getRexBuilder();
    RexNode all = Plans.flat(builder, RexUtil.composeConjunction(builder, conditions));
    return all.isAlwaysTrue() ? input : LogicalFilter.create(input, all);
  }

  /** Computes each subquery that reads one side alone on that side. */
  private static RelNode join(LogicalJoin join) {
    int width = join.getLeft().getRowType().getFieldCount();
    List<RexNode> onLeft = new ArrayList<>();
    List<RexNode> onRight = new ArrayList<>();
    for (RexCall subquery : subqueries(join.getCondition())) {
      ImmutableBitSet read = RelOptUtil.InputFinder.bits(subquery);
      if (read.length() <= width) {
        onLeft.add(subquery);
      } else if (read.nextSetBit(0) >= width) {
        onRight.add(subquery);
      }
    }
    if (onLeft.isEmpty() && onRight.isEmpty()) {
      return joinOnBothSides(join);
    }
    List<RexNode> left = Plans.columns(join.getLeft());
    List<RexNode> right = Plans.columns(join.getRight());
    int rightWidth = right.size();
    left.addAll(onLeft);
    right.addAll(RexUtil.shift(onRight, -width));
    RexNode condition =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return RexUtil.shift(column, width, onLeft.size());
          }

          @Override
          public RexNode visitCall(RexCall call) {
            if (onLeft.contains(call)) {
              return new RexInputRef(width + onLeft.indexOf(call), call.getType());
            }
            return onRight.contains(call)
                ? new RexInputRef(left.size() + rightWidth + onRight.indexOf(call), call.getType())
                : super.visitCall(call);
          }
        }.apply(join.getCondition());
    RelNode wide =
        joinOnBothSides(
            join.copy(
                join.getTraitSet(),
                condition,
                project(join.getLeft(), left),
                project(join.getRight(), right),
                join.getJoinType(),
                false));
    List<RexNode> columns = Plans.columns(wide).subList(0, left.size() + rightWidth);
    columns.subList(width, left.size()).clear();
    return Plans.project(wide, columns);
  }

  private static RelNode joinOnBothSides(LogicalJoin join) {
    List<RexCall> subqueries = subqueries(join.getCondition());
    if (subqueries.isEmpty()) {
      return join;
    }
    return switch (join.getJoinType()) {
      case INNER -> filterAbove(join);
      case LEFT -> correlate(join, join.getCondition(), Map.of());
      case RIGHT -> swapped(join);
      default ->
          throw new StatementException(
              subqueries.get(0).getParserPosition(),
              "A subquery in the ON of a FULL join cannot use columns of both sides;"
                  + " move it to WHERE, or join it to one side first");
    };
  }

  private static RelNode filterAbove(LogicalJoin join) {
    RexBuilder builder = join.getCluster().getRexBuilder();
    List<RexNode> parts = RelOptUtil.conjunctions(join.getCondition());
    List<RexNode> plain = parts.stream().filter(part -> subqueries(part).isEmpty()).toList();
    parts.removeAll(plain);
    RexNode keys = RexUtil.composeConjunction(builder, plain);
    return filter(
        join.copy(
            join.getTraitSet(), keys, join.getLeft(), join.getRight(), JoinRelType.INNER, false),
        RexUtil.composeConjunction(builder, parts));
  }

  private static RelNode swapped(LogicalJoin join) {
    int leftWidth = join.getLeft().getRowType().getFieldCount();
    int rightWidth = join.getRight().getRowType().getFieldCount();
    RexNode condition =
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef column) {
            return RexUtil.shift(column, column.getIndex() < leftWidth ? rightWidth : -leftWidth);
          }
        }.apply(join.getCondition());
    Join mirrored =
        join.copy(
            join.getTraitSet(),
            condition,
            join.getRight(),
            join.getLeft(),
            JoinRelType.LEFT,
            false);
    RelNode rows = correlate(mirrored, condition, Map.of());
    List<RexNode> columns = Plans.columns(rows);
    Collections.rotate(columns, leftWidth);
    return Plans.project(rows, columns);
  }

  /** Makes an inner or left join that runs its right input and its condition for each left row. */
  private static RelNode correlate(Join join, RexNode condition, Map<RexNode, RexNode> values) {
    CorrelatedJoin correlation = new CorrelatedJoin(join.getLeft());
    RelNode right =
        filter(correlation.fill(join.getRight(), values), correlation.fromRight(condition));
    return typed(correlation.join(right, join.getJoinType()), join.getRowType());
  }

  private static List<RexCall> subqueries(RexNode expression) {
    Finder finder = new Finder();
    expression.accept(finder);
    return finder.found;
  }

  /** Collects the outermost subqueries of the expressions that it is shown. */
  private static final class Finder extends RexShuttle {
    private final List<RexCall> found = new ArrayList<>();

    @Override
    public RexNode visitCall(RexCall call) {
      if (SubqueryBinding.SUBQUERY.wraps(call)) {
        found.add(call);
        return call;
      }
      return super.visitCall(call);
    }
  }
}
