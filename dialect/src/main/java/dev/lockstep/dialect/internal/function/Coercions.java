package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.jspecify.annotations.Nullable;

/** The validator's side of a dialect's casts, arithmetic and functions; see {@link Convertlets}. */
public final class Coercions {
  private final Language language;

  public Coercions(Language language) {
    this.language = language;
  }

  /** Prepares one node for validation, after its operands. It may change the node in place. */
  public SqlNode rewrite(SqlNode node) {
    if (node instanceof SqlLiteral literal) {
      return TimeLiterals.rewrite(literal, language);
    }
    if (node instanceof SqlSelect select && language.has(Switch.LOOSE_TYPES)) {
      select.setWhere(asCondition(select.getWhere()));
      select.setHaving(asCondition(select.getHaving()));
    }
    if (node instanceof SqlCall call
        && (call.getKind() == SqlKind.IN || call.getKind() == SqlKind.NOT_IN)
        && call.operand(0).getKind() != SqlKind.ROW
        && call.operand(1) instanceof SqlNodeList items) {
      List<SqlNode> operands = new ArrayList<>(List.<SqlNode>of(call.operand(0)));
      operands.addAll(items);
      SqlParserPos position = call.getParserPosition();
      SqlCall in = InListOperator.INSTANCE.createCall(position, operands);
      return call.getKind() == SqlKind.IN ? in : SqlStdOperatorTable.NOT.createCall(position, in);
    }
    return node;
  }

  /**
   * Makes a number or text a condition. AND with TRUE does so, and hides nothing from the planner.
   */
  private static @Nullable SqlNode asCondition(@Nullable SqlNode node) {
    if (node == null
        || node.isA(SqlKind.COMPARISON)
        || node.getKind() == SqlKind.AND
        || node.getKind() == SqlKind.OR) {
      return node;
    }
    SqlParserPos position = node.getParserPosition();
    return SqlStdOperatorTable.AND.createCall(
        position, node, SqlLiteral.createBoolean(true, position));
  }

  /** Returns the type of a call, or null if Calcite's own derivation applies. */
  public @Nullable RelDataType deriveType(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    Call.Rule rule = CallRules.find(call);
    RexNode typed = rule == null ? null : rule.apply(Call.typing(call, validator, scope, language));
    return typed == null ? null : typed.getType();
  }
}
