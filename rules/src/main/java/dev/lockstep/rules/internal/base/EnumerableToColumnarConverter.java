package dev.lockstep.rules.internal.base;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.rules.internal.enumerable.ForeignRowsOperator;
import dev.lockstep.rules.internal.enumerable.RowForm;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.ConventionTraitDef;
import org.apache.calcite.plan.DeriveMode;
import org.apache.calcite.plan.RelOptCost;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterImpl;
import org.apache.calcite.rel.convert.ConverterRule;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/** Collects the rows of a host's Enumerable node into batches. */
public final class EnumerableToColumnarConverter extends ConverterImpl implements ColumnarRel {
  /** Offers each Enumerable node in the columnar convention. */
  public static final ConverterRule RULE =
      ConverterRule.Config.INSTANCE
          .withConversion(
              RelNode.class,
              EnumerableConvention.INSTANCE,
              ColumnarConvention.INSTANCE,
              "EnumerableToColumnarRule")
          .withRuleFactory(Rule::new)
          .toRule(ConverterRule.class);

  EnumerableToColumnarConverter(RelNode input) {
    super(
        input.getCluster(),
        ConventionTraitDef.INSTANCE,
        Orders.traits(
            ColumnarConvention.traits(input),
            Orders.claimedBy(input).stream()
                .filter(order -> Orders.isPortable(input, order))
                .toList()),
        input);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new EnumerableToColumnarConverter(sole(inputs));
  }

  @Override
  public RelOptCost computeSelfCost(RelOptPlanner planner, RelMetadataQuery metadata) {
    return ColumnarCosts.ofRows(planner, metadata.getRowCount(input) * ColumnarCosts.CONVERTED_ROW);
  }

  @Override
  public DeriveMode getDeriveMode() {
    return DeriveMode.PROHIBITED;
  }

  @Override
  public Operator implement(Implementor implementor) {
    Enumerable<?> rows = Objects.requireNonNull(implementor.host().rows().get(input));
    RowForm form = RowForm.ofHost(getRowType(), implementor.zone());
    return new ForeignRowsOperator(
        "An input of Lockstep's plan",
        getRowType(),
        Orders.of(this),
        execution -> form.reader(rows.enumerator(), execution.batchSize()));
  }

  /** The rule, which under Hep fires only below a columnar node. */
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
      return new EnumerableToColumnarConverter(node);
    }
  }
}
