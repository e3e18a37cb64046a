package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A function of boxed values, a row at a time. Where the only operand that varies is text, it is
 * called once for each dictionary entry that occurs rather than for each row.
 */
public final class BoxedCall implements VectorCall.Kernel {
  /** A function that gives NULL, without being called, if any argument is NULL. */
  public interface Strict {
    @Nullable Object apply(Object[] arguments);
  }

  /** A function that sees NULL arguments. It must not keep the array. */
  public interface Lenient {
    @Nullable Object apply(@Nullable Object[] arguments);
  }

  /**
   * A dictionary this many times the size of a batch is remembered only if it comes twice running.
   */
  private static final int SPARSE_RATIO = 8;

  /** The strings of a larger dictionary hardly repeat, and their results would fill memory. */
  private static final int MOST_ENTRIES = 1 << 18;

  /** A batch of long texts can take many seconds, which is too long to wait for a cancel. */
  private static final int CALLS_BETWEEN_CHECKS = 128;

  private static final byte UNKNOWN = 0;
  private static final byte VALUE = 1;
  private static final byte NULL = 2;

  private final Type type;
  private final Execution execution;
  private final Lenient body;
  private final int textOperand;
  private final @Nullable Object[] arguments;
  private final VectorBuilder builder;

  private @Nullable Dictionary lastInput;
  private Dictionary output = new Dictionary();
  private byte[] states = {};
  private int calls;

  /** By input code: the result as a long, as a double's bits, or as a code of the output. */
  private long[] results = {};

  private BoxedCall(
      Type type, Execution execution, Lenient body, int operandCount, int textOperand) {
    this.execution = execution;
    this.type = type;
    this.body = body;
    this.textOperand = textOperand;
    this.arguments = new Object[operandCount];
    this.builder = new VectorBuilder(type, 1);
  }

  public static Expression strict(Type type, List<Expression> operands, Strict body) {
    return strict(type, operands, () -> body);
  }

  /** Returns a call of a function with state, of which each thread gets its own. */
  public static Expression strict(Type type, List<Expression> operands, Supplier<Strict> bodies) {
    return metered(type, operands, meter -> bodies.get());
  }

  /** Does the same for a function that may take long on one row, and so counts its steps. */
  @SuppressWarnings("NullAway") // The arguments are checked one by one.
  static Expression metered(
      Type type, List<Expression> operands, Function<WorkMeter, Strict> bodies) {
    return of(
        type,
        operands,
        true,
        execution -> {
          Strict body = bodies.apply(new WorkMeter(execution));
          return arguments -> {
            for (Object argument : arguments) {
              if (argument == null) {
                return null;
              }
            }
            return body.apply(arguments);
          };
        });
  }

  public static Expression lenient(
      Type type, List<Expression> operands, boolean deterministic, Supplier<Lenient> bodies) {
    return of(type, operands, deterministic, execution -> bodies.get());
  }

  private static Expression of(
      Type type,
      List<Expression> operands,
      boolean deterministic,
      Function<Execution, Lenient> bodies) {
    List<Expression> varying =
        operands.stream().filter(operand -> !ScalarExpression.isConstant(operand)).toList();
    boolean byEntry =
        deterministic
            && varying.size() == 1
            && varying.get(0).type().storage() == Type.Storage.TEXT
            && type.storage() != Type.Storage.OBJECT;
    int textOperand = byEntry ? operands.indexOf(varying.get(0)) : -1;
    return new VectorCall(
        type,
        operands,
        deterministic,
        execution ->
            new BoxedCall(type, execution, bodies.apply(execution), operands.size(), textOperand));
  }

  @Override
  public Vector apply(Vector[] operands, int size) {
    if (textOperand >= 0 && remember(((TextVector) operands[textOperand]).dictionary(), size)) {
      return byEntry(operands, size);
    }
    return byRow(operands, size);
  }

  @Override
  public int select(Vector[] operands, int size, int[] rows) {
    if (textOperand < 0 || !remember(((TextVector) operands[textOperand]).dictionary(), size)) {
      return Expression.Evaluator.trueRows(byRow(operands, size), rows);
    }
    int[] codes = ((TextVector) operands[textOperand]).codes();
    boolean[] nulls = operands[textOperand].nulls();
    byte[] known = states;
    long[] truths = results;
    int count = 0;
    for (int row = 0; row < size; row++) {
      int slot = nulls != null && nulls[row] ? 0 : codes[row] + 1;
      if (known[slot] == UNKNOWN) {
        store(slot, call(operands, row));
      }
      rows[count] = row;
      count += (int) truths[slot];
    }
    return count;
  }

  private Vector byRow(Vector[] operands, int size) {
    for (int row = 0; row < size; row++) {
      builder.add(call(operands, row));
    }
    return builder.build();
  }

  private @Nullable Object call(Vector[] operands, int row) {
    if (++calls % CALLS_BETWEEN_CHECKS == 0) {
      execution.checkCancelled();
    }
    for (int i = 0; i < operands.length; i++) {
      arguments[i] = operands[i].get(row);
    }
    return body.apply(arguments);
  }

  /** Makes room for the results of a dictionary's entries, unless that costs more than it saves. */
  private boolean remember(Dictionary input, int size) {
    int slots = input.size() + 1;
    if (slots > MOST_ENTRIES) {
      return false;
    }
    if (input != lastInput || output.isFull()) {
      lastInput = input;
      states = new byte[0];
      results = new long[0];
      if (output.isFull() || output.size() > SPARSE_RATIO * size) {
        output = new Dictionary();
      }
      if (slots > SPARSE_RATIO * size) {
        return false;
      }
    }
    if (states.length < slots) {
      states = Arrays.copyOf(states, Math.max(slots, 2 * states.length));
      results = Arrays.copyOf(results, states.length);
    }
    return true;
  }

  private Vector byEntry(Vector[] operands, int size) {
    TextVector input = (TextVector) operands[textOperand];
    int[] codes = input.codes();
    boolean[] inputNulls = input.nulls();
    long[] values = new long[size];
    boolean[] nulls = null;
    for (int row = 0; row < size; row++) {
      // Slot 0 stands for a NULL input.
      int slot = inputNulls != null && inputNulls[row] ? 0 : codes[row] + 1;
      if (states[slot] != VALUE) {
        if (states[slot] == UNKNOWN) {
          store(slot, call(operands, row));
        }
        if (states[slot] == NULL) {
          nulls = nulls == null ? new boolean[size] : nulls;
          nulls[row] = true;
        }
      }
      values[row] = results[slot];
    }
    return decode(values, nulls);
  }

  private void store(int slot, @Nullable Object result) {
    states[slot] = result == null ? NULL : VALUE;
    if (result instanceof String text) {
      results[slot] = output.add(text);
    } else if (result instanceof Number number) {
      results[slot] =
          type.storage() == Type.Storage.LONG
              ? number.longValue()
              : Double.doubleToRawLongBits(number.doubleValue());
    }
  }

  private Vector decode(long[] values, boolean @Nullable [] nulls) {
    int size = values.length;
    if (type.storage() == Type.Storage.LONG) {
      return new LongVector(values, nulls, size);
    }
    if (type.storage() == Type.Storage.DOUBLE) {
      double[] doubles = new double[size];
      for (int row = 0; row < size; row++) {
        doubles[row] = Double.longBitsToDouble(values[row]);
      }
      return new DoubleVector(doubles, nulls, size);
    }
    int[] codes = new int[size];
    for (int row = 0; row < size; row++) {
      codes[row] = (int) values[row];
    }
    return new TextVector(codes, output, nulls, size);
  }
}
