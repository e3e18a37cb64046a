package dev.lockstep.dialect.internal;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;

/**
 * An operator that carries one of our clauses through Calcite's validator and converter, which
 * resolve its operands like any others. It takes operands of any type, and users cannot call it.
 */
public class MarkerOperator extends SqlOperator {
  private static final int FUNCTION_PRECEDENCE = 100;

  public MarkerOperator(String name, SqlReturnTypeInference type) {
    super(name, SqlKind.OTHER, FUNCTION_PRECEDENCE, true, type, null, null);
  }

  /** Returns whether a node is a call of this marker. */
  public final boolean marks(SqlNode node) {
    return node instanceof SqlCall call && call.getOperator() == this;
  }

  @Override
  public final SqlSyntax getSyntax() {
    return SqlSyntax.FUNCTION;
  }

  @Override
  public final RelDataType deriveType(
      SqlValidator validator, SqlValidatorScope scope, SqlCall call) {
    for (SqlNode operand : call.getOperandList()) {
      validator.deriveType(scope, operand);
    }
    return inferReturnType(new SqlCallBinding(validator, scope, call));
  }

  /** Keeps Calcite from treating a marker without operands as a constant. */
  @Override
  public boolean isDeterministic() {
    return false;
  }
}
