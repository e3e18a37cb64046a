package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A function of whole vectors. The hottest functions write their own loop, which the JIT can
 * vectorise; the others pass a primitive operator to one of the loops here. Those give NULL for a
 * NULL operand, and never show the operator a NULL row's meaningless value if it could fail on it.
 */
final class VectorCall extends ScalarExpression {
  /** Computes a vector from the operands' vectors. Each thread has its own. */
  interface Kernel {
    Vector apply(Vector[] operands, int size);

    /** See {@link Evaluator#select}. */
    default int select(Vector[] operands, int size, int[] rows) {
      return Evaluator.trueRows(apply(operands, size), rows);
    }
  }

  /** A kernel without state that serves only some batches. */
  interface Shortcut {
    /** Returns null to leave a batch to the usual kernel. */
    @Nullable Vector apply(Vector[] operands, int size);
  }

  private final List<Expression> operands;
  private final Function<Execution, Kernel> kernels;

  VectorCall(
      Type type, List<Expression> operands, boolean deterministic, Supplier<Kernel> kernels) {
    this(type, operands, deterministic, execution -> kernels.get());
  }

  VectorCall(
      Type type,
      List<Expression> operands,
      boolean deterministic,
      Function<Execution, Kernel> kernels) {
    super(type, operands, deterministic);
    this.operands = operands;
    this.kernels = kernels;
  }

  /** Returns a call of a kernel that has no state. */
  static Expression of(Type type, Kernel kernel, Expression... operands) {
    return new VectorCall(type, List.of(operands), true, () -> kernel);
  }

  /** Returns a deterministic call of this class, which first tries a shortcut on each batch. */
  static Expression withShortcut(Expression call, Shortcut shortcut) {
    VectorCall usual = (VectorCall) call;
    Function<Execution, Kernel> kernels =
        execution -> {
          Kernel kernel = usual.kernels.apply(execution);
          return (vectors, size) -> {
            Vector result = shortcut.apply(vectors, size);
            return result != null ? result : kernel.apply(vectors, size);
          };
        };
    return new VectorCall(usual.type(), usual.operands, true, kernels);
  }

  @Override
  Evaluator evaluator(Execution execution) {
    Evaluator[] inputs =
        operands.stream().map(input -> input.bind(execution)).toArray(Evaluator[]::new);
    Kernel kernel = kernels.apply(execution);
    return new Evaluator() {
      @Override
      public Vector evaluate(Batch batch) {
        Vector[] vectors = operands(batch);
        try {
          return kernel.apply(vectors, batch.size());
        } catch (ArithmeticException e) {
          throw outOfRange(type());
        }
      }

      @Override
      public int select(Batch batch, int[] rows) {
        Vector[] vectors = operands(batch);
        try {
          return kernel.select(vectors, batch.size(), rows);
        } catch (ArithmeticException e) {
          throw outOfRange(type());
        }
      }

      private Vector[] operands(Batch batch) {
        Vector[] vectors = new Vector[inputs.length];
        for (int i = 0; i < inputs.length; i++) {
          vectors[i] = inputs[i].evaluate(batch);
        }
        return vectors;
      }
    };
  }

  static LockstepException outOfRange(Type type) {
    String fix =
        switch (type.kind()) {
          case TINYINT, SMALLINT, INTEGER -> "; cast an operand to BIGINT";
          case BIGINT, DECIMAL -> "; cast an operand to DOUBLE";
          case DURATION -> ", which is 292 years";
          default -> "";
        };
    String name = type.kind() == Type.Kind.DURATION ? "an interval" : type.toString();
    return new LockstepException(Code.INVALID_VALUE, "A result is out of range for " + name + fix);
  }

  static Expression onLong(Type type, Expression operand, Supplier<LongUnaryOperator> operators) {
    return new VectorCall(
        type,
        List.of(operand),
        true,
        () -> {
          LongUnaryOperator operator = operators.get();
          return (vectors, size) -> {
            long[] input = longs(vectors[0]);
            boolean[] nulls = vectors[0].nulls();
            long[] output = new long[size];
            for (int row = 0; row < size; row++) {
              if (nulls == null || !nulls[row]) {
                output[row] = operator.applyAsLong(input[row]);
              }
            }
            return new LongVector(output, nulls, size);
          };
        });
  }

  static Expression onLongs(
      Type type, Expression left, Expression right, LongBinaryOperator operator) {
    Kernel kernel =
        (vectors, size) -> {
          long[] first = longs(vectors[0]);
          long[] second = longs(vectors[1]);
          boolean[] nulls = eitherNull(vectors[0], vectors[1]);
          long[] output = new long[size];
          for (int row = 0; row < size; row++) {
            if (nulls == null || !nulls[row]) {
              output[row] = operator.applyAsLong(first[row], second[row]);
            }
          }
          return new LongVector(output, nulls, size);
        };
    return of(type, kernel, left, right);
  }

  static Expression onDouble(Type type, Expression operand, DoubleUnaryOperator operator) {
    Kernel kernel =
        (vectors, size) -> {
          double[] input = doubles(vectors[0]);
          double[] output = new double[size];
          for (int row = 0; row < size; row++) {
            output[row] = operator.applyAsDouble(input[row]);
          }
          return new DoubleVector(output, vectors[0].nulls(), size);
        };
    return of(type, kernel, operand);
  }

  static Expression onDoubles(
      Type type, Expression left, Expression right, DoubleBinaryOperator operator) {
    Kernel kernel =
        (vectors, size) -> {
          double[] first = doubles(vectors[0]);
          double[] second = doubles(vectors[1]);
          double[] output = new double[size];
          for (int row = 0; row < size; row++) {
            output[row] = operator.applyAsDouble(first[row], second[row]);
          }
          return new DoubleVector(output, eitherNull(vectors[0], vectors[1]), size);
        };
    return of(type, kernel, left, right);
  }

  static long[] longs(Vector vector) {
    return ((LongVector) vector).values();
  }

  static double[] doubles(Vector vector) {
    return ((DoubleVector) vector).values();
  }

  /** Returns the rows that are NULL in either vector, in an array that may be one of theirs. */
  static boolean @Nullable [] eitherNull(Vector left, Vector right) {
    boolean[] first = left.nulls();
    boolean[] second = right.nulls();
    if (first == null || second == null) {
      return first == null ? second : first;
    }
    boolean[] either = new boolean[left.size()];
    for (int row = 0; row < either.length; row++) {
      either[row] = first[row] || second[row];
    }
    return either;
  }
}
