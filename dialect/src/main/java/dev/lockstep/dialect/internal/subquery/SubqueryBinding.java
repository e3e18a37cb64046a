package dev.lockstep.dialect.internal.subquery;

import dev.lockstep.dialect.internal.MarkerOperator;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;

/** A marker whose operands are an expression, then placeholders, each followed by its value. */
final class SubqueryBinding extends MarkerOperator {
  /** Wraps a subquery, in whose plan the placeholders are. */
  static final SubqueryBinding SUBQUERY = new SubqueryBinding("$SUBQUERY");

  /** Wraps the condition of a join, in whose right input the placeholders are. */
  static final SubqueryBinding LATERAL = new SubqueryBinding("$LATERAL");

  private SubqueryBinding(String name) {
    super(name, ReturnTypes.ARG0);
  }

  @Override
  public boolean isDeterministic() {
    return true;
  }

  boolean wraps(RexNode expression) {
    return expression instanceof RexCall call && call.getOperator() == this;
  }

  RexNode wrap(
      RexBuilder builder, SqlParserPos position, RexNode body, Map<RexNode, RexNode> values) {
    List<RexNode> operands = new ArrayList<>(List.of(body));
    values.forEach((placeholder, value) -> operands.addAll(List.of(placeholder, value)));
    return builder.makeCall(position, body.getType(), this, operands);
  }

  /** Returns the value of each placeholder. */
  static Map<RexNode, RexNode> values(RexCall binding) {
    Map<RexNode, RexNode> values = new LinkedHashMap<>();
    for (int i = 1; i < binding.operands.size(); i += 2) {
      values.put(binding.operands.get(i), binding.operands.get(i + 1));
    }
    return values;
  }
}
