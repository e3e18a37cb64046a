package dev.lockstep.dialect.internal.function;

import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSpecialOperator;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.InferTypes;
import org.apache.calcite.sql.type.ReturnTypes;

/**
 * IN with a list of values, as a call on the value and the items. Calcite's own would cast them all
 * to one type, and turn a long list into a join.
 */
public final class InListOperator extends SqlSpecialOperator {
  public static final InListOperator INSTANCE = new InListOperator();

  private InListOperator() {
    super(
        "IN LIST",
        SqlKind.OTHER,
        SqlStdOperatorTable.IN.getLeftPrec(),
        true,
        ReturnTypes.BOOLEAN_NULLABLE,
        InferTypes.FIRST_KNOWN,
        null);
  }

  @Override
  public void unparse(SqlWriter writer, SqlCall call, int leftPrecedence, int rightPrecedence) {
    call.operand(0).unparse(writer, leftPrecedence, getLeftPrec());
    writer.keyword("IN");
    SqlWriter.Frame list = writer.startList("(", ")");
    for (int i = 1; i < call.operandCount(); i++) {
      writer.sep(",");
      call.operand(i).unparse(writer, 0, 0);
    }
    writer.endList(list);
  }
}
