package dev.lockstep.rules.internal.subquery;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.CorrelationId;
import org.apache.calcite.rex.RexCorrelVariable;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldAccess;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/**
 * The outer row's values in a correlated subquery. They become parameters, with indexes above those
 * of the statement, so that whatever can use a parameter, such as a scan's time range, can use
 * them.
 */
final class Variables {
  private static final int INDEXES_PER_VARIABLE = 100_000;

  private Variables() {}

  /** Replaces a variable's fields by parameters, and records each one's field in {@code fields}. */
  static RelNode bind(RelNode node, CorrelationId id, Map<Integer, Integer> fields) {
    RexShuttle binder =
        new RexShuttle() {
          @Override
          public RexNode visitFieldAccess(RexFieldAccess access) {
            if (access.getReferenceExpr() instanceof RexCorrelVariable row && row.id.equals(id)) {
              int field = access.getField().getIndex();
              int parameter = Nodes.FIRST_OUTER_VALUE + INDEXES_PER_VARIABLE * id.getId() + field;
              fields.put(parameter, field);
              return new RexDynamicParam(access.getType(), parameter);
            }
            return super.visitFieldAccess(access);
          }
        };
    RelNode seen = node.stripped();
    RelNode bound = Nodes.mapInputs(seen, input -> bind(input, id, fields)).accept(binder);
    return bound == seen ? node : bound;
  }

  /** Returns whether an expression reads a value of an outer row. */
  static boolean occurIn(RexNode expression) {
    Finder finder = new Finder();
    expression.accept(finder);
    return !finder.found.isEmpty();
  }

  /** Returns whether a plan can give other rows when an outer row or a recursion moves on. */
  static boolean affect(RelNode node) {
    return !free(node).isEmpty();
  }

  private static Set<Object> free(RelNode input) {
    RelNode node = input.stripped();
    Finder finder = new Finder();
    node.accept(finder);
    node.getInputs().forEach(below -> finder.found.addAll(free(below)));
    finder.found.removeAll(node.getVariablesSet());
    if (node instanceof ColumnarCorrelate correlate) {
      finder.found.removeAll(correlate.parameters());
    }
    if (ColumnarWorkTable.isWorkTable(node)) {
      finder.found.add(node);
    }
    return finder.found;
  }

  /** Collects variables, whether they are parameters yet or not. */
  private static final class Finder extends RexShuttle {
    private final Set<Object> found = new HashSet<>();

    @Override
    public RexNode visitCorrelVariable(RexCorrelVariable variable) {
      found.add(variable.id);
      return variable;
    }

    @Override
    public RexNode visitDynamicParam(RexDynamicParam parameter) {
      if (Nodes.isOuterValue(parameter)) {
        found.add(parameter.getIndex());
      }
      return parameter;
    }
  }
}
