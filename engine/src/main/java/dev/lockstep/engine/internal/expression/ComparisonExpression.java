package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compares two operands that are stored alike. Timestamps may differ in their digits. */
public final class ComparisonExpression extends ScalarExpression {
  /** The six comparisons. */
  public enum Operator {
    EQUAL,
    NOT_EQUAL,
    LESS,
    LESS_OR_EQUAL,
    GREATER,
    GREATER_OR_EQUAL;

    boolean accepts(int order) {
      return switch (this) {
        case EQUAL -> order == 0;
        case NOT_EQUAL -> order != 0;
        case LESS -> order < 0;
        case LESS_OR_EQUAL -> order <= 0;
        case GREATER -> order > 0;
        case GREATER_OR_EQUAL -> order >= 0;
      };
    }
  }

  private final Expression left;
  private final Expression right;

  /** Every comparison is an equality or a less-than, perhaps with its sides swapped or negated. */
  private final boolean equality;

  private final int negation;

  private ComparisonExpression(
      Expression left, Expression right, boolean equality, boolean negated) {
    super(Type.BOOLEAN, List.of(left, right));
    this.left = left;
    this.right = right;
    this.equality = equality;
    this.negation = negated ? 1 : 0;
  }

  public static Expression of(Operator operator, Expression first, Expression second) {
    Expression left = withDigitsOf(first, second.type());
    Expression right = withDigitsOf(second, first.type());
    Type type = left.type();
    boolean equality = operator == Operator.EQUAL || operator == Operator.NOT_EQUAL;
    if (type.storage() == Type.Storage.OBJECT
        || (type.storage() == Type.Storage.TEXT && !equality)) {
      Expression boxed =
          BoxedCall.strict(
              Type.BOOLEAN,
              List.of(left, right),
              values -> operator.accepts(Values.compare(values[0], values[1], type)) ? 1L : 0L);
      return type.kind() == Type.Kind.DECIMAL
          ? VectorCall.withShortcut(
              boxed, (vectors, size) -> DecimalKernels.compare(operator, vectors, size))
          : boxed;
    }
    return switch (operator) {
      case EQUAL, NOT_EQUAL ->
          isConstant(left)
              ? new ComparisonExpression(right, left, true, operator == Operator.NOT_EQUAL)
              : new ComparisonExpression(left, right, true, operator == Operator.NOT_EQUAL);
      case LESS -> new ComparisonExpression(left, right, false, false);
      case GREATER_OR_EQUAL -> new ComparisonExpression(left, right, false, true);
      case GREATER -> new ComparisonExpression(right, left, false, false);
      case LESS_OR_EQUAL -> new ComparisonExpression(right, left, false, true);
    };
  }

  /**
   * A time too far off for the finer digits becomes the end of their range, and so still orders.
   */
  private static Expression withDigitsOf(Expression operand, Type other) {
    int digits = operand.type().precision();
    if (operand.type().kind() != Type.Kind.TIMESTAMP || digits >= other.precision()) {
      return operand;
    }
    return VectorCall.onLong(
        other, operand, () -> ticks -> Timestamps.floor(ticks, digits, other.precision()));
  }

  @Override
  Evaluator evaluator(Execution execution) {
    Evaluator first = left.bind(execution);
    Evaluator bound = right.bind(execution);
    Evaluator second =
        right.type().storage() == Type.Storage.TEXT && isConstant(right)
            ? batch -> once(bound, batch)
            : bound;
    return new Evaluator() {
      private int[] scratch = {};

      @Override
      public int select(Batch batch, int[] rows) {
        Vector lefts = first.evaluate(batch);
        Vector rights = second.evaluate(batch);
        return withoutNulls(
            rows, compare(lefts, rights, rows), VectorCall.eitherNull(lefts, rights));
      }

      @Override
      public Vector evaluate(Batch batch) {
        Vector lefts = first.evaluate(batch);
        Vector rights = second.evaluate(batch);
        scratch = scratch.length < batch.size() ? new int[batch.size()] : scratch;
        long[] truths = new long[batch.size()];
        for (int i = compare(lefts, rights, scratch) - 1; i >= 0; i--) {
          truths[scratch[i]] = 1;
        }
        return new LongVector(truths, VectorCall.eitherNull(lefts, rights), batch.size());
      }
    };
  }

  /** Constant text is read only in its first row, so it is not repeated unless it is NULL. */
  private static Vector once(Evaluator constant, Batch batch) {
    Vector value = constant.evaluate(new Batch(Math.min(1, batch.size())));
    return value.nulls() == null ? value : constant.evaluate(batch);
  }

  private static int withoutNulls(int[] rows, int count, boolean @Nullable [] nulls) {
    if (nulls == null) {
      return count;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int row = rows[i];
      rows[kept] = row;
      kept += nulls[row] ? 0 : 1;
    }
    return kept;
  }

  private int compare(Vector lefts, Vector rights, int[] rows) {
    int size = lefts.size();
    if (lefts instanceof LongVector longs) {
      return equality
          ? equal(longs.values(), VectorCall.longs(rights), size, rows)
          : less(longs.values(), VectorCall.longs(rights), size, rows);
    }
    if (lefts instanceof DoubleVector doubles) {
      return compare(doubles.values(), VectorCall.doubles(rights), size, rows);
    }
    return equal((TextVector) lefts, (TextVector) rights, rows);
  }

  // The loops below compute with bits, since a branch on unpredictable data costs ten times as
  // much.

  private int equal(long[] lefts, long[] rights, int size, int[] rows) {
    int flip = negation ^ 1;
    int count = 0;
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      count += differs(lefts[row], rights[row]) ^ flip;
    }
    return count;
  }

  private int less(long[] lefts, long[] rights, int size, int[] rows) {
    int flip = negation;
    int count = 0;
    for (int row = 0; row < size; row++) {
      rows[count] = row;
      count += less(lefts[row], rights[row]) ^ flip;
    }
    return count;
  }

  private int compare(double[] lefts, double[] rights, int size, int[] rows) {
    int flip = negation;
    int count = equality ? -1 : lessBySign(lefts, rights, size, rows);
    if (count >= 0) {
      return count;
    }
    count = 0;
    for (int row = 0; row < size; row++) {
      long first = orderedBits(lefts[row]);
      long second = orderedBits(rights[row]);
      rows[count] = row;
      count += (equality ? differs(first, second) ^ 1 : less(first, second)) ^ flip;
    }
    return count;
  }

  /** Returns -1 at a difference that has no sign to go by, as between two infinities. */
  private int lessBySign(double[] lefts, double[] rights, int size, int[] rows) {
    int flip = negation;
    int count = 0;
    for (int row = 0; row < size; row++) {
      double difference = lefts[row] - rights[row] + 0.0;
      if (Double.isNaN(difference)) {
        return -1;
      }
      rows[count] = row;
      count += (int) (Double.doubleToRawLongBits(difference) >>> 63) ^ flip;
    }
    return count;
  }

  private int equal(TextVector lefts, TextVector rights, int[] rows) {
    int size = lefts.size();
    int[] codes = lefts.codes();
    int[] rightCodes = rights.codes();
    int flip = negation ^ 1;
    int count = 0;
    if (isConstant(right) && size > 0) {
      int code = lefts.dictionary().find(rights.dictionary().get(rightCodes[0]));
      for (int row = 0; row < size; row++) {
        rows[count] = row;
        count += differs(codes[row], code) ^ flip;
      }
      return count;
    }
    boolean shared = lefts.dictionary() == rights.dictionary();
    for (int row = 0; row < size; row++) {
      boolean same =
          shared
              ? codes[row] == rightCodes[row]
              : lefts.dictionary().get(codes[row]).equals(rights.dictionary().get(rightCodes[row]));
      rows[count] = row;
      count += (same ? 0 : 1) ^ flip;
    }
    return count;
  }

  private static int differs(long first, long second) {
    long difference = first ^ second;
    return (int) ((difference | -difference) >>> 63);
  }

  private static int less(long first, long second) {
    long difference = first - second;
    return (int) ((difference ^ ((first ^ second) & (difference ^ first))) >>> 63);
  }

  /** Returns a long that orders as {@link Values#compare(double, double)} orders the number. */
  static long orderedBits(double value) {
    long bits = Double.doubleToLongBits(value + 0.0);
    return bits ^ ((bits >> 63) >>> 1);
  }
}
