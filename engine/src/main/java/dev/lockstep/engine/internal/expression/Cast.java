package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.ZoneId;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Casts by the rules of {@link Values}, without boxing where both types are primitive. */
public final class Cast {
  /** What becomes of a value that is malformed or does not fit. */
  public enum Mode {
    FAIL,
    NULL,
    /** As {@link Values#castLoosely} says. */
    LOOSE
  }

  private Cast() {}

  /** Returns a cast that fails on a bad value, or the operand itself if it has the type. */
  public static Expression of(Expression operand, Type to, ZoneId zone) {
    return of(operand, to, Mode.FAIL, zone);
  }

  public static Expression of(Expression operand, Type to, Mode mode, ZoneId zone) {
    Type from = operand.type();
    if (from.equals(to)) {
      return operand;
    }
    Expression fast = infallible(operand, from, to, zone);
    if (fast == null && mode != Mode.NULL) {
      fast = fallible(operand, from, to, mode, zone);
    }
    if (fast != null) {
      return fast;
    }
    Expression boxed =
        BoxedCall.strict(to, List.of(operand), values -> convert(values[0], from, to, mode, zone));
    boolean decimal =
        (from.kind() == Kind.DECIMAL && (to.equals(Type.DOUBLE) || bits(to) > 0))
            || (to.kind() == Kind.DECIMAL
                && (from.kind() == Kind.DECIMAL
                    || from.storage() == Type.Storage.DOUBLE
                    || bits(from) > 0));
    return decimal
        ? VectorCall.withShortcut(
            boxed, (vectors, size) -> DecimalKernels.cast(vectors[0], from, to))
        : boxed;
  }

  private static @Nullable Object convert(
      Object value, Type from, Type to, Mode mode, ZoneId zone) {
    if (mode == Mode.LOOSE) {
      return Values.castLoosely(value, from, to, zone);
    }
    try {
      return Values.cast(value, from, to, zone);
    } catch (LockstepException e) {
      if (mode == Mode.FAIL) {
        throw e;
      }
      return null;
    }
  }

  private static @Nullable Expression infallible(
      Expression operand, Type from, Type to, ZoneId zone) {
    boolean counts = bits(from) > 0 || from.kind() == Kind.BOOLEAN;
    boolean sameLong =
        (from.storage() == Type.Storage.LONG && to.kind() == Kind.BIGINT)
            || (counts && (bits(to) >= Math.max(1, bits(from)) || isCount(to)));
    if (sameLong || (from.kind() == Kind.REAL && to.kind() == Kind.DOUBLE)) {
      return VectorCall.of(to, (vectors, size) -> vectors[0], operand);
    }
    if (from.storage() == Type.Storage.LONG && to.kind() == Kind.DOUBLE) {
      return VectorCall.of(to, Cast::toDoubles, operand);
    }
    if (counts && to.kind() == Kind.BOOLEAN) {
      return VectorCall.onLong(to, operand, () -> value -> value == 0 ? 0 : 1);
    }
    if (from.kind() == Kind.TIMESTAMP && to.kind() == Kind.TEXT) {
      String fraction = from.precision() == 3 ? "MS" : from.precision() == 6 ? "US" : "NS";
      return TimeFunctions.format(
          operand, new Constant("YYYY-MM-DD HH24:MI:SS." + fraction, Type.TEXT), zone);
    }
    if (from.kind() == Kind.TIMESTAMP && to.kind() == Kind.DATE) {
      return VectorCall.onLong(to, operand, () -> new WallClock(from.precision(), zone)::epochDay);
    }
    return null;
  }

  private static @Nullable Expression fallible(
      Expression operand, Type from, Type to, Mode mode, ZoneId zone) {
    if (mode == Mode.FAIL && from.kind() == Kind.TIMESTAMP && to.kind() == Kind.TIMESTAMP) {
      return VectorCall.onLong(
          to, operand, () -> ticks -> OpenEnds.rescale(ticks, from.precision(), to.precision()));
    }
    if (bits(from) > 0 && bits(to) > 0) {
      return VectorCall.onLong(
          to,
          operand,
          () -> value -> fits(value, to) ? value : unusual(value, from, to, mode, zone));
    }
    if (from.storage() == Type.Storage.DOUBLE
        && (bits(to) > 0 || (mode == Mode.FAIL && isCount(to)))) {
      VectorCall.Kernel kernel =
          (vectors, size) -> {
            double[] input = VectorCall.doubles(vectors[0]);
            long[] output = new long[size];
            for (int row = 0; row < size; row++) {
              output[row] = (long) input[row];
              if (!(Math.abs(input[row]) < 0x1p63 && fits(output[row], to))
                  && !vectors[0].isNull(row)) {
                output[row] = unusual(input[row], from, to, mode, zone);
              }
            }
            return new LongVector(output, vectors[0].nulls(), size);
          };
      return VectorCall.of(to, kernel, operand);
    }
    return null;
  }

  /** Leaves a value that does not simply fit to the general rules, which fail or wrap it. */
  private static long unusual(Object value, Type from, Type to, Mode mode, ZoneId zone) {
    return (Long) Objects.requireNonNull(convert(value, from, to, mode, zone));
  }

  private static DoubleVector toDoubles(Vector[] vectors, int size) {
    long[] input = VectorCall.longs(vectors[0]);
    double[] output = new double[size];
    for (int row = 0; row < size; row++) {
      output[row] = (double) input[row];
    }
    return new DoubleVector(output, vectors[0].nulls(), size);
  }

  /** Returns whether a type's values count ticks, nanoseconds or months. */
  private static boolean isCount(Type type) {
    return type.kind() == Kind.TIMESTAMP
        || type.kind() == Kind.DURATION
        || type.kind() == Kind.MONTHS;
  }

  /** Returns the width of an integer type, or 0 for another type. */
  static int bits(Type type) {
    return switch (type.kind()) {
      case TINYINT -> Byte.SIZE;
      case SMALLINT -> Short.SIZE;
      case INTEGER -> Integer.SIZE;
      case BIGINT -> Long.SIZE;
      default -> 0;
    };
  }

  /** Returns whether a value is in the range of a type that is stored as a long. */
  static boolean fits(long value, Type type) {
    int unused = (Long.SIZE - bits(type)) % Long.SIZE;
    return value << unused >> unused == value;
  }
}
