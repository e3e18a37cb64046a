package dev.lockstep.rel.internal.function;

import dev.lockstep.rel.internal.function.ScalarCall.Kernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.type.SqlReturnTypeInference;

/** A list of scalar functions, and the ways to add one. */
final class ScalarDefinitions {
  final List<FunctionDescription> descriptions = new ArrayList<>();
  final Map<SqlOperator, Kernel> byOperator = new IdentityHashMap<>();
  final Map<SqlKind, Kernel> byKind = new EnumMap<>(SqlKind.class);

  /** Defines a function of our own, whose calls are validated by the kinds of its operands. */
  ScalarFunction function(
      String heading,
      String summary,
      List<OperandKind> operands,
      SqlReturnTypeInference type,
      Kernel kernel) {
    FunctionDescription description = describe(heading, summary);
    return add(new ScalarFunction(description.name(), description, type, operands, false), kernel);
  }

  /** Defines a function that the dialect's spellings become, and that users cannot call. */
  ScalarFunction internal(String name, SqlReturnTypeInference type, Kernel kernel) {
    return add(new ScalarFunction(name, null, type, List.of(), false), kernel);
  }

  ScalarFunction add(ScalarFunction function, Kernel kernel) {
    operator(kernel, function);
    return function;
  }

  /** Defines a function whose signature is that of Calcite's operators. */
  void calcite(String heading, String summary, Kernel kernel, SqlOperator... operators) {
    describe(heading, summary);
    operator(kernel, operators);
  }

  /** Does the same for all the operators of some kinds. */
  void calcite(String heading, String summary, Kernel kernel, SqlKind... kinds) {
    describe(heading, summary);
    operator(kernel, kinds);
  }

  /** Gives a kernel to operators of Calcite's that are signs or keywords rather than functions. */
  void operator(Kernel kernel, SqlOperator... operators) {
    Arrays.stream(operators).forEach(operator -> byOperator.put(operator, kernel));
  }

  void operator(Kernel kernel, SqlKind... kinds) {
    Arrays.stream(kinds).forEach(kind -> byKind.put(kind, kernel));
  }

  private FunctionDescription describe(String heading, String summary) {
    FunctionDescription description =
        FunctionDescription.of(FunctionDescription.Kind.SCALAR, heading, summary);
    descriptions.add(description);
    return description;
  }
}
