package dev.lockstep.rules.internal;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MeasuredOperator;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ProgressOperator;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.HostData;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.PlanTerms;
import dev.lockstep.rules.internal.expression.ExpressionTranslator;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;

/** A node with the operator that was built for it, and the steps that it reads. */
record OperatorTree(RelNode node, Operator operator, List<OperatorTree> inputs) {
  /** Builds the operators of a plan. A node that turns out to have nothing to do gets no step. */
  static OperatorTree build(RelNode node, HostData host, boolean measured) {
    Builder builder = new Builder(node, host, measured);
    Operator operator = ((ColumnarRel) node).implement(builder);
    List<OperatorTree> inputs = List.copyOf(builder.inputs.values());
    if (inputs.size() == 1 && inputs.get(0).operator() == operator) {
      return inputs.get(0);
    }
    if (node.getInputs().isEmpty()) {
      operator = new ProgressOperator(operator);
    }
    return new OperatorTree(node, measured ? new MeasuredOperator(operator) : operator, inputs);
  }

  String describe() {
    StringBuilder text = new StringBuilder();
    describe(text, 0);
    return text.toString();
  }

  private void describe(StringBuilder text, int depth) {
    text.append("  ".repeat(depth)).append(node.getRelTypeName());
    PlanTerms terms = new PlanTerms();
    ((ColumnarRel) node).describe(terms);
    StringJoiner list = new StringJoiner(", ", "(", ")").setEmptyValue("");
    terms.terms().forEach((name, value) -> list.add(name + "=[" + value + "]"));
    text.append(list);
    if (operator instanceof MeasuredOperator measured) {
      long own = measured.nanos();
      for (OperatorTree input : inputs) {
        own -= ((MeasuredOperator) input.operator()).nanos();
      }
      text.append(
          String.format(
              Locale.ROOT, ": rows=%d, time=%.3f ms", measured.rows(), Math.max(0, own) / 1e6));
    }
    text.append('\n');
    inputs.forEach(input -> input.describe(text, depth + 1));
  }

  /** Serves one node while it builds its operator. */
  private static final class Builder implements Implementor {
    private final RelNode node;
    private final HostData host;
    private final boolean measured;

    /** In the order of the node's inputs, whichever it asks for first. */
    private final ListMultimap<Integer, OperatorTree> inputs =
        MultimapBuilder.treeKeys().arrayListValues().build();

    Builder(RelNode node, HostData host, boolean measured) {
      this.node = node;
      this.host = host;
      this.measured = measured;
    }

    @Override
    public Operator input(RelNode input) {
      OperatorTree step = build(input, host, measured);
      inputs.put(node.getInputs().indexOf(input), step);
      return step.operator();
    }

    @Override
    public Expression expression(RexNode expression) {
      return new ExpressionTranslator(node.getCluster().getRexBuilder(), zone())
          .translate(expression);
    }

    @Override
    public ZoneId zone() {
      return Nodes.zone(node);
    }

    @Override
    public HostData host() {
      return host;
    }
  }
}
