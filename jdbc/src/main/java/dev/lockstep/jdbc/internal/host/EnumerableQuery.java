package dev.lockstep.jdbc.internal.host;

import dev.lockstep.rules.internal.ColumnarToEnumerableConverter;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;

/** A {@link QueryNode} that runs in the host's Enumerable convention. */
public final class EnumerableQuery extends QueryNode implements EnumerableRel {
  public static final RelOptRule RULE =
      ConverterRule.Config.INSTANCE
          .withConversion(
              LogicalQueryNode.class,
              Convention.NONE,
              EnumerableConvention.INSTANCE,
              "EnumerableLockstepQueryRule")
          .withRuleFactory(Rule::new)
          .toRule();

  private EnumerableQuery(QueryNode original, List<RelNode> inputs) {
    super(
        original.getCluster(),
        original.getCluster().traitSetOf(EnumerableConvention.INSTANCE),
        inputs,
        original.query,
        original.getRowType());
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableQuery(this, inputs);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    return ColumnarToEnumerableConverter.call(
        this, implementor, implementor.stash(query, HostQuery.class), getInputs());
  }

  @Override
  public String getRelTypeName() {
    return "EnumerableLockstepQuery";
  }

  /** Converts the logical node, and asks for its inputs in the same convention. */
  private static final class Rule extends ConverterRule {
    Rule(Config config) {
      super(config);
    }

    @Override
    public RelNode convert(RelNode node) {
      return new EnumerableQuery(
          (QueryNode) node, convertList(node.getInputs(), EnumerableConvention.INSTANCE));
    }
  }
}
