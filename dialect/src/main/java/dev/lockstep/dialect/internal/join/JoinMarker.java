package dev.lockstep.dialect.internal.join;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.internal.StatementException;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/**
 * Makes a stock join one of ours by standing as its whole condition, so that Calcite's scopes and
 * nullability apply unchanged. Operands that a join lacks are TRUE.
 */
public final class JoinMarker extends MarkerOperator {
  static final int CONDITION = 0;
  static final int MATCH_CONDITION = 1;
  static final int LEFT_TIME = 2;
  static final int RIGHT_TIME = 3;
  static final int START = 4;
  static final int END = 5;

  private final JoinForm form;

  JoinMarker(JoinForm form) {
    super("$" + form.kind() + "_JOIN", ReturnTypes.BOOLEAN);
    this.form = form;
  }

  /** Returns the form of a node that is one of our joins, else null. */
  public static @Nullable JoinForm formOf(@Nullable SqlNode node) {
    return node instanceof SqlJoin join
            && join.getCondition() instanceof SqlCall call
            && call.getOperator() instanceof JoinMarker marker
        ? marker.form
        : null;
  }

  @Override
  public RelDataType inferReturnType(SqlOperatorBinding call) {
    for (int operand : new int[] {CONDITION, MATCH_CONDITION}) {
      if (!SqlTypeUtil.isBoolean(call.getOperandType(operand))) {
        throw new StatementException(
            form.position(), "The ON of this " + form.title() + " is no condition");
      }
    }
    return super.inferReturnType(call);
  }

  JoinForm form() {
    return form;
  }

  /** Two markers of one kind may differ in their form. */
  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
