package dev.lockstep.rules.internal.base;

import java.util.function.Function;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.volcano.VolcanoPlanner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.convert.ConverterRule;
import org.jspecify.annotations.Nullable;

/** A planner rule that converts a logical node, or a draft, to the {@link ColumnarConvention}. */
public final class ColumnarConverterRule extends ConverterRule {
  /** Converts the drafts that other rules have left. */
  public static final ColumnarConverterRule DRAFT =
      of("ColumnarDraftRule", ColumnarRel.class, draft -> draft);

  private final Function<RelNode, @Nullable RelNode> drafter;

  /**
   * In the context of a Hep planner, says that every node will be converted. Each then waits for
   * its inputs, so that their order is known and nothing is sorted needlessly.
   */
  public enum Sequence {
    LEAVES_FIRST
  }

  private ColumnarConverterRule(Config config, Function<RelNode, @Nullable RelNode> drafter) {
    super(config);
    this.drafter = drafter;
  }

  /**
   * Returns a rule for one class of node.
   *
   * @param drafter gives a {@link ColumnarRel} draft, or another tree to convert instead, or null
   */
  public static <R extends RelNode> ColumnarConverterRule of(
      String name, Class<R> nodeClass, Function<R, @Nullable RelNode> drafter) {
    return Config.INSTANCE
        .withConversion(nodeClass, Convention.NONE, ColumnarConvention.INSTANCE, name)
        .withRuleFactory(
            config ->
                new ColumnarConverterRule(config, node -> drafter.apply(nodeClass.cast(node))))
        .toRule(ColumnarConverterRule.class);
  }

  /**
   * Returns this rule for only those nodes that Calcite could not run, or would take digits from.
   */
  public RelOptRule onlyWhereNeeded() {
    return config
        .withRuleFactory(
            own ->
                new ColumnarConverterRule(
                    own, node -> ColumnarCosts.needsLockstep(node) ? drafter.apply(node) : null))
        .withDescription(description.replace("Rule(", "WhereNeededRule("))
        .toRule();
  }

  /** Returns whether a node may be converted now. */
  public static boolean isReady(RelOptRuleCall call) {
    if (call.getPlanner().getContext().unwrap(Sequence.class) == null) {
      return true;
    }
    for (RelNode input : call.rel(0).getInputs()) {
      if (input.getConvention() != ColumnarConvention.INSTANCE) {
        return false;
      }
    }
    return true;
  }

  @Override
  public boolean matches(RelOptRuleCall call) {
    // Under Volcano, the values of a correlation variable live in the host's generated code.
    return call.getPlanner() instanceof VolcanoPlanner
        ? !Nodes.anyExpression(call.rel(0), Nodes::isBoundOutside)
        : isReady(call);
  }

  @Override
  public @Nullable RelNode convert(RelNode node) {
    RelNode draft = drafter.apply(node);
    return draft instanceof ColumnarRel columnar
        ? Orders.enforce(columnar, draft.getInputs())
        : draft;
  }

  @Override
  public void onMatch(RelOptRuleCall call) {
    RelNode node = call.rel(0);
    boolean searches = call.getPlanner() instanceof VolcanoPlanner;
    RelNode result = searches ? drafter.apply(node) : convert(node);
    if (searches && result instanceof ColumnarRel draft) {
      for (RelNode alternative : VolcanoConversion.alternatives(node, draft)) {
        call.transformTo(alternative);
        convertOnwards(alternative, call);
      }
    } else if (result != null) {
      call.transformTo(Nodes.castExactly(result, node.getRowType()));
    }
  }

  /** Volcano's top-down search converts no node whose convention nothing has asked for. */
  private static void convertOnwards(RelNode columnar, RelOptRuleCall call) {
    for (RelOptRule rule : call.getPlanner().getRules()) {
      if (rule instanceof ConverterRule converter
          && converter.getInTrait() == ColumnarConvention.INSTANCE) {
        RelNode converted = converter.convert(columnar);
        if (converted != null) {
          call.transformTo(converted);
        }
      }
    }
  }
}
