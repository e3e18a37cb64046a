package dev.lockstep.rel.internal.function;

import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlCallBinding;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperandCountRange;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.OperandTypes;
import org.apache.calcite.sql.type.SqlOperandCountRanges;
import org.apache.calcite.sql.type.SqlOperandTypeChecker;
import org.apache.calcite.sql.type.SqlReturnTypeInference;
import org.jspecify.annotations.Nullable;

/**
 * A scalar function that Calcite lacks. It counts as user-defined, so that Calcite writes the type
 * of each call into JSON, and never sends one to another database.
 */
public final class ScalarFunction extends SqlFunction {
  private final @Nullable FunctionDescription description;
  private final List<OperandKind> operandKinds;
  private final boolean readsClock;

  ScalarFunction(
      String name,
      @Nullable FunctionDescription description,
      SqlReturnTypeInference type,
      List<OperandKind> operandKinds,
      boolean readsClock) {
    super(
        name,
        SqlKind.OTHER_FUNCTION,
        type,
        null,
        description == null ? OperandTypes.VARIADIC : new Checker(description, operandKinds),
        SqlFunctionCategory.USER_DEFINED_FUNCTION);
    this.description = description;
    this.operandKinds = operandKinds;
    this.readsClock = readsClock;
  }

  /** Returns null for a function that only plans call, and users cannot. */
  public @Nullable FunctionDescription description() {
    return description;
  }

  /** Returns the kind of each operand of a function that users can call. */
  public List<OperandKind> operandKinds() {
    return operandKinds;
  }

  @Override
  public boolean isDynamicFunction() {
    return readsClock;
  }

  /** Checks a call in a validator that is not ours, and so converts nothing. */
  private record Checker(FunctionDescription description, List<OperandKind> kinds)
      implements SqlOperandTypeChecker {
    @Override
    public boolean checkOperandTypes(SqlCallBinding call, boolean throwOnFailure) {
      boolean fits =
          IntStream.range(0, call.getOperandCount())
              .allMatch(i -> kinds.get(i).admits(call.getOperandType(i)));
      if (!fits && throwOnFailure) {
        throw call.newValidationSignatureError();
      }
      return fits;
    }

    @Override
    public SqlOperandCountRange getOperandCountRange() {
      return SqlOperandCountRanges.between(description.fewestArguments(), kinds.size());
    }

    @Override
    public String getAllowedSignatures(SqlOperator operator, String name) {
      return description.usage(name);
    }
  }
}
