package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.ColumnarCosts;
import dev.lockstep.rules.internal.base.EnumerableToColumnarConverter;
import dev.lockstep.rules.internal.base.Orders;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRelImplementor;
import org.apache.calcite.adapter.enumerable.JavaRowFormat;
import org.apache.calcite.adapter.enumerable.PhysTypeImpl;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.tree.BlockBuilder;
import org.apache.calcite.linq4j.tree.Expression;
import org.apache.calcite.linq4j.tree.Expressions;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterImpl;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/**
 * Gives the rows of a columnar plan to a host's Enumerable nodes. Its times become milliseconds.
 */
public final class ColumnarToEnumerableConverter extends ConverterImpl implements EnumerableRel {
  /** Offers each columnar node in the Enumerable convention. */
  public static final ConverterRule RULE =
      ConverterRule.Config.INSTANCE
          .withConversion(
              RelNode.class,
              ColumnarConvention.INSTANCE,
              EnumerableConvention.INSTANCE,
              "ColumnarToEnumerableRule")
          .withRuleFactory(Rule::new)
          .toRule(ConverterRule.class);

  public ColumnarToEnumerableConverter(RelNode input) {
    super(
        input.getCluster(),
        ConventionTraitDef.INSTANCE,
        input.getTraitSet().replace(EnumerableConvention.INSTANCE),
        input);
  }

  /**
   * Calcite's field trimmer rebuilds filters and projections as logical nodes even in a finished
   * plan, and simplifies them in milliseconds. The input that it was given has the same rows.
   */
  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return isLogicalAnywhere(sole(inputs)) ? this : new ColumnarToEnumerableConverter(sole(inputs));
  }

  private static boolean isLogicalAnywhere(RelNode node) {
    return node.getConvention() == Convention.NONE
        || (!(node instanceof EnumerableToColumnarConverter)
            && node.getInputs().stream()
                .anyMatch(ColumnarToEnumerableConverter::isLogicalAnywhere));
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.ofRows(planner, metadata.getRowCount(input) * ColumnarCosts.CONVERTED_ROW);
  }

  @Override
  public Result implement(EnumerableRelImplementor implementor, Prefer preference) {
    HostRun run = new HostRun(input);
    return call(this, implementor, implementor.stash(run, HostRun.class), run.inputs());
  }

  /**
   * Returns the code of a node that calls {@code run(DataContext, Enumerable[])} on an object, with
   * the rows of some Enumerable nodes. Rows are arrays of values or, with one column, the values.
   */
  public static Result call(
      EnumerableRel node,
      EnumerableRelImplementor implementor,
      Expression target,
      List<RelNode> inputs) {
    BlockBuilder block = new BlockBuilder();
    List<Expression> inputRows = new ArrayList<>();
    for (RelNode input : inputs) {
      Result result =
          implementor.visitChild(null, inputRows.size(), (EnumerableRel) input, Prefer.ARRAY);
      boolean single = input.getRowType().getFieldCount() == 1;
      inputRows.add(
          result.physType.convertTo(
              block.append("input", result.block),
              single ? JavaRowFormat.SCALAR : JavaRowFormat.ARRAY));
    }
    block.add(
        Expressions.return_(
            null,
            Expressions.call(
                target,
                "run",
                DataContext.ROOT,
                Expressions.newArrayInit(Enumerable.class, inputRows))));
    return implementor.result(
        PhysTypeImpl.of(implementor.getTypeFactory(), node.getRowType(), JavaRowFormat.ARRAY),
        block.toBlock());
  }

  /** The rule, which under Hep fires only below an Enumerable node. */
  private static final class Rule extends ConverterRule {
    Rule(Config config) {
      super(config);
    }

    @Override
    public boolean isGuaranteed() {
      return true;
    }

    @Override
    public RelNode convert(RelNode node) {
      return new ColumnarToEnumerableConverter(node);
    }

    /** Volcano files a node that has several collations under none of them. */
    @Override
    public void onMatch(RelOptRuleCall call) {
      super.onMatch(call);
      RelNode node = call.rel(0);
      if (call.getPlanner() instanceof VolcanoPlanner planner && Orders.of(node).size() > 1) {
        for (RelCollation order : Orders.of(node)) {
          call.transformTo(
              convert(planner.changeTraits(node, ColumnarConvention.traits(node).replace(order))));
        }
      }
    }
  }
}
