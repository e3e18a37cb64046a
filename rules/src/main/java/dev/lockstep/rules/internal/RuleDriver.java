package dev.lockstep.rules.internal;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.calcite.plan.RelHintsPropagator;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRuleCall;
import org.apache.calcite.plan.RelOptRuleOperand;
import org.apache.calcite.plan.RelOptRuleOperandChildPolicy;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.tools.RelBuilder;
import org.jspecify.annotations.Nullable;

/**
 * Applies Calcite rules to a tree of nodes. It stands in for {@code HepPlanner}, which wraps every
 * input in a vertex and digests the whole graph in every phase: here a rule sees its real inputs,
 * and a phase in which nothing matches costs one walk.
 */
final class RuleDriver {
  private final List<RelOptRule> rules;

  RuleDriver(List<RelOptRule> rules) {
    this.rules = rules;
  }

  /** Rewrites a tree, parents before their inputs, until no rule changes it. */
  RelNode rewrite(RelNode root) {
    RelNode node = root;
    while (true) {
      RelNode rewritten = applyFirst(node);
      if (rewritten == null) {
        rewritten = Nodes.mapInputs(node, this::rewrite);
        if (rewritten == node) {
          return node;
        }
        RelNode again = applyFirst(rewritten);
        if (again == null) {
          return rewritten;
        }
        rewritten = again;
      }
      node = rewritten;
    }
  }

  /** Returns what the first rule that changes a node makes of it, or null if none does. */
  @Nullable RelNode applyFirst(RelNode node) {
    for (RelOptRule rule : rules) {
      if (!rule.getOperand().matches(node)) {
        continue;
      }
      List<RelNode> matched = new ArrayList<>();
      if (match(rule.getOperand(), node, matched)) {
        Call call = new Call(rule, matched);
        if (rule.matches(call)) {
          rule.onMatch(call);
        }
        if (call.result != null && call.result != node) {
          return call.result;
        }
      }
    }
    return null;
  }

  private static boolean match(RelOptRuleOperand operand, RelNode node, List<RelNode> matched) {
    if (!operand.matches(node)) {
      return false;
    }
    matched.add(node);
    if (operand.childPolicy == RelOptRuleOperandChildPolicy.ANY) {
      return true;
    }
    List<RelOptRuleOperand> children = operand.getChildOperands();
    if (node.getInputs().size() < children.size()) {
      return false;
    }
    for (int i = 0; i < children.size(); i++) {
      if (!match(children.get(i), node.getInput(i), matched)) {
        return false;
      }
    }
    return true;
  }

  /** One attempt of a rule. */
  private static final class Call extends RelOptRuleCall {
    private @Nullable RelNode result;

    Call(RelOptRule rule, List<RelNode> matched) {
      super(
          matched.get(0).getCluster().getPlanner(),
          rule.getOperand(),
          matched.toArray(new RelNode[0]),
          Map.of());
    }

    @Override
    public void transformTo(RelNode node, Map<RelNode, RelNode> same, RelHintsPropagator hints) {
      result = node;
    }

    @Override
    public RelBuilder builder() {
      return Nodes.BUILDERS.create(rel(0).getCluster(), null);
    }
  }
}
