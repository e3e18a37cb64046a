package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import java.util.Arrays;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelProtoDataType;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlSyntax;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeTransforms;

/**
 * A function that answers from the session in which a statement is planned, and so is made for that
 * statement rather than kept in the {@link FunctionCatalog}. Its body takes arguments of any type,
 * and a parameter among them is text.
 */
public final class SessionFunction extends SqlFunction {
  private final BoxedCall.Lenient body;
  private final SqlSyntax syntax;

  /**
   * Creates a function.
   *
   * @param syntax FUNCTION_ID if it is called without parentheses
   */
  public SessionFunction(
      String name,
      FunctionDescription description,
      SqlSyntax syntax,
      RelProtoDataType type,
      BoxedCall.Lenient body) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        ReturnTypes.explicit(type).andThen(SqlTypeTransforms.FORCE_NULLABLE),
        SessionFunction::inferText,
        OperandTypes.variadic(
            SqlOperandCountRanges.between(
                description.fewestArguments(),
                description.mostArguments() == Integer.MAX_VALUE
                    ? -1
                    : description.mostArguments())),
        SqlFunctionCategory.SYSTEM);
    this.body = body;
    this.syntax = syntax;
  }

  private static void inferText(SqlCallBinding call, RelDataType result, RelDataType[] operands) {
    RelDataTypeFactory types = call.getTypeFactory();
    Arrays.fill(
        operands, types.createTypeWithNullability(types.createSqlType(SqlTypeName.VARCHAR), true));
  }

  @Override
  public SqlSyntax getSyntax() {
    return syntax;
  }

  Expression kernel(ScalarCall call) {
    return BoxedCall.lenient(call.type(), call.operands(), true, () -> body);
  }
}
