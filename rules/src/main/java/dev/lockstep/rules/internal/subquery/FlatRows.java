package dev.lockstep.rules.internal.subquery;

import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rel.core.Filter;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * A plan seen through the projections and filters at its top. In the expressions, an input
 * reference is a column of the base, and a {@link RexLocalRef} one of the outer query's row.
 *
 * @param conditions what a row of the base must satisfy
 */
record FlatRows(RelNode base, List<RexNode> columns, List<RexNode> conditions) {
  /** How many more nodes the expressions may have once a projection is written into them. */
  private static final int MAX_GROWTH = 200;

  /** Flattens a plan, and leaves its correlation variables as they are. */
  static FlatRows of(RelNode plan) {
    RelNode node = plan;
    List<RexNode> expressions = Plans.columns(plan);
    int width = expressions.size();
    while (true) {
      if (node instanceof Filter filter && isMovable(filter.getCondition())) {
        // Those below come first, since they may guard the others.
        expressions.addAll(width, Nodes.conjuncts(filter));
      } else if (node instanceof Project project
          && project.getProjects().stream().allMatch(FlatRows::isMovable)) {
        List<RexNode> lower =
            RelOptUtil.pushPastProjectUnlessBloat(expressions, project, MAX_GROWTH);
        if (lower == null) {
          break;
        }
        expressions = new ArrayList<>(lower);
      } else {
        break;
      }
      node = node.getInput(0);
    }
    return new FlatRows(node, expressions.subList(0, width), Util.skip(expressions, width));
  }

  private static boolean isMovable(RexNode expression) {
    return RexUtil.isDeterministic(expression)
        && !RexOver.containsOver(expression)
        && RexUtil.SubQueryFinder.find(expression) == null;
  }

  FlatRows map(UnaryOperator<RexNode> change) {
    return new FlatRows(
        base, columns.stream().map(change).toList(), conditions.stream().map(change).toList());
  }

  /** Returns these rows over the base of others, whose columns are those of this base. */
  FlatRows over(FlatRows below) {
    FlatRows moved = map(expression -> withColumns(expression, below.columns::get));
    return new FlatRows(
        below.base,
        moved.columns,
        Stream.concat(below.conditions.stream(), moved.conditions.stream()).toList());
  }

  FlatRows withConditions(List<RexNode> others) {
    return new FlatRows(base, columns, others);
  }

  /** Returns what over the outer row alone the conditions make equal to an expression, or null. */
  @Nullable RexNode outerEqual(RexNode expression) {
    if (!RexUtil.containsInputRef(expression)) {
      return expression;
    }
    for (RexNode condition : conditions) {
      RexNode other = otherSide(condition, expression);
      if (other != null && !RexUtil.containsInputRef(other)) {
        return other;
      }
    }
    return null;
  }

  /** Returns what a condition says is the very same value as an expression, or null. */
  static @Nullable RexNode otherSide(RexNode condition, RexNode expression) {
    if (!condition.isA(SqlKind.EQUALS) || SqlTypeUtil.isApproximateNumeric(expression.getType())) {
      return null;
    }
    List<RexNode> sides = ((RexCall) condition).getOperands().stream().map(Nodes::uncast).toList();
    int side = sides.indexOf(Nodes.uncast(expression));
    return side >= 0
            && Types.of(sides.get(1 - side).getType()).equals(Types.of(expression.getType()))
        ? sides.get(1 - side)
        : null;
  }

  static boolean readsOuterRow(RexNode expression) {
    return expression instanceof RexLocalRef
        || (expression instanceof RexFieldAccess field && readsOuterRow(field.getReferenceExpr()))
        || (expression instanceof RexCall call
            && call.getOperands().stream().anyMatch(FlatRows::readsOuterRow));
  }

  static RexNode withColumns(RexNode expression, IntFunction<RexNode> column) {
    return replace(expression, column, null);
  }

  /** Replaces the base's columns in an expression, and those of the outer row unless null. */
  static RexNode replace(
      RexNode expression, IntFunction<RexNode> column, @Nullable IntFunction<RexNode> outer) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitInputRef(RexInputRef reference) {
            return column.apply(reference.getIndex());
          }

          @Override
          public RexNode visitLocalRef(RexLocalRef reference) {
            return outer == null ? reference : outer.apply(reference.getIndex());
          }
        });
  }

  /** Replaces the fields of a correlation variable in an expression. */
  static RexNode withFields(RexNode expression, CorrelationId id, IntFunction<RexNode> field) {
    return expression.accept(
        new RexShuttle() {
          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            return access.getReferenceExpr() instanceof RexCorrelVariable row && row.id.equals(id)
                ? field.apply(access.getField().getIndex())
                : super.visitFieldAccess(access);
          }
        });
  }
}
