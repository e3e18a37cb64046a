package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import java.util.List;

/** SQL's three-valued logic, and the tests that are never NULL. */
public final class LogicFunctions {
  private LogicFunctions() {}

  public static Expression and(List<Expression> operands) {
    return new JunctionExpression(true, operands);
  }

  public static Expression or(List<Expression> operands) {
    return new JunctionExpression(false, operands);
  }

  public static Expression not(Expression operand) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          long[] input = VectorCall.longs(vectors[0]);
          long[] output = new long[size];
          for (int row = 0; row < size; row++) {
            output[row] = input[row] ^ 1;
          }
          return new LongVector(output, vectors[0].nulls(), size);
        };
    return VectorCall.of(Type.BOOLEAN, kernel, operand);
  }

  public static Expression isNull(Expression operand) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          boolean[] nulls = vectors[0].nulls();
          long[] output = new long[size];
          for (int row = 0; nulls != null && row < size; row++) {
            output[row] = nulls[row] ? 1 : 0;
          }
          return new LongVector(output, null, size);
        };
    return VectorCall.of(Type.BOOLEAN, kernel, operand);
  }

  public static Expression isTrue(Expression operand) {
    VectorCall.Kernel kernel =
        (vectors, size) -> {
          boolean[] nulls = vectors[0].nulls();
          if (nulls == null) {
            return vectors[0];
          }
          long[] input = VectorCall.longs(vectors[0]);
          long[] output = new long[size];
          for (int row = 0; row < size; row++) {
            output[row] = nulls[row] ? 0 : input[row];
          }
          return new LongVector(output, null, size);
        };
    return VectorCall.of(Type.BOOLEAN, kernel, operand);
  }

  /** Returns an equality under which NULL is a value like any other. */
  public static Expression isNotDistinct(Expression left, Expression right) {
    return or(
        List.of(
            isTrue(ComparisonExpression.of(ComparisonExpression.Operator.EQUAL, left, right)),
            and(List.of(isNull(left), isNull(right)))));
  }
}
