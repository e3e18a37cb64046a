package dev.lockstep.rel.internal;

import com.google.common.collect.ImmutableSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexSubQuery;
import org.apache.calcite.rex.RexUtil;

/** Walks and builds logical plans. */
public final class Plans {
  private Plans() {}

  /** Returns a node with its inputs, and the subqueries in its expressions, replaced. */
  public static RelNode mapChildren(RelNode node, UnaryOperator<RelNode> replace) {
    List<RelNode> inputs = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      inputs.add(replace.apply(input));
    }
    RelNode copy = inputs.equals(node.getInputs()) ? node : node.copy(node.getTraitSet(), inputs);
    return copy.accept(
        new RexShuttle() {
          @Override
          public RexNode visitSubQuery(RexSubQuery subquery) {
            RexSubQuery visited = (RexSubQuery) super.visitSubQuery(subquery);
            RelNode plan = replace.apply(visited.rel);
            return plan == visited.rel ? visited : visited.clone(plan);
          }
        });
  }

  /**
   * Returns a condition in the form on which Calcite's filters insist: no AND or OR in its like.
   */
  public static RexNode flat(RexBuilder builder, RexNode condition) {
    return RexUtil.removeNullabilityCast(builder.getTypeFactory(), condition)
        .accept(
            new RexShuttle() {
              @Override
              public RexNode visitCall(RexCall call) {
                return RexUtil.flatten(builder, super.visitCall(call));
              }
            });
  }

  /** Returns references to all columns of a node, in a list that may be changed. */
  public static List<RexNode> columns(RelNode node) {
    return new ArrayList<>(node.getCluster().getRexBuilder().identityProjects(node.getRowType()));
  }

  /** Returns a projection whose plain columns keep their names. */
  public static RelNode project(RelNode input, List<? extends RexNode> expressions) {
    if (RexUtil.isIdentity(expressions, input.getRowType())) {
      return input;
    }
    List<String> inputNames = input.getRowType().getFieldNames();
    List<String> names = new ArrayList<>();
    for (RexNode expression : expressions) {
      names.add(
          expression instanceof RexInputRef column
              ? inputNames.get(column.getIndex())
              : "$f" + names.size());
    }
    return LogicalProject.create(input, List.of(), expressions, names, Set.of());
  }

  /** Returns a projection with exactly the given row type, casting where the types differ. */
  public static RelNode project(
      RelNode input, List<? extends RexNode> expressions, RelDataType row) {
    RexBuilder rexBuilder = input.getCluster().getRexBuilder();
    List<RexNode> typed = new ArrayList<>();
    for (RexNode expression : expressions) {
      RelDataType type = row.getFieldList().get(typed.size()).getType();
      typed.add(
          expression.getType().equals(type)
              ? expression
              : rexBuilder.makeAbstractCast(type, expression, false));
    }
    return RexUtil.isIdentity(typed, input.getRowType())
        ? input
        : LogicalProject.create(input, List.of(), typed, row, Set.of());
  }

  /** Returns a plan whose collations are derived anew, since copying a node keeps its old ones. */
  public static RelNode withFreshTraits(RelNode plan) {
    RelNode node = mapChildren(plan, Plans::withFreshTraits);
    if (node instanceof LogicalProject project) {
      return LogicalProject.create(
          project.getInput(),
          project.getHints(),
          project.getProjects(),
          project.getRowType(),
          project.getVariablesSet());
    }
    return node instanceof LogicalFilter filter
        ? LogicalFilter.create(
                filter.getInput(),
                filter.getCondition(),
                ImmutableSet.copyOf(filter.getVariablesSet()))
            .withHints(filter.getHints())
        : node;
  }
}
