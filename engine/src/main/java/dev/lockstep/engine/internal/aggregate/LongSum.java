package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.Arrays;

/** Sums longs in 128 bits, so that only a result that does not fit is an error. */
final class LongSum implements Accumulator {
  private static final int LOW = 0;

  /** How often the low word, read as signed, has wrapped around upwards rather than downwards. */
  private static final int WRAPS = 1;

  private static final int COUNT = 2;
  private static final int WIDTH = 3;

  private final SumResult total;
  private final Type type;
  private long[] state = {};

  /** Creates sums whose results are longs or doubles. */
  LongSum(SumResult total, Type type) {
    this.total = total;
    this.type = type;
  }

  @Override
  public void ensureCapacity(int groups) {
    if (state.length / WIDTH < groups) {
      state = Arrays.copyOf(state, WIDTH * Accumulator.grownCapacity(state.length / WIDTH, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    LongVector column = (LongVector) rows.column(0);
    long[] values = column.values();
    boolean[] nulls = column.nulls();
    long highHalves = 0;
    long lowHalves = 0;
    int count = 0;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        highHalves += values[row] >> Integer.SIZE;
        lowHalves += values[row] & 0xFFFF_FFFFL;
        count++;
      }
    }
    int at = WIDTH * group;
    state[at + WRAPS] += (highHalves - (int) highHalves) >> Integer.SIZE;
    addTo(at, highHalves << Integer.SIZE, count);
    addTo(at, lowHalves, 0);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    LongVector column = (LongVector) rows.column(0);
    long[] values = column.values();
    boolean[] nulls = column.nulls();
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        addTo(WIDTH * groups[row], values[row], 1);
      }
    }
  }

  private void addTo(int at, long value, long count) {
    long before = state[at + LOW];
    long after = before + value;
    state[at + LOW] = after;
    state[at + COUNT] += count;
    if (((before ^ after) & (value ^ after)) < 0) {
      state[at + WRAPS] += Long.signum(value);
    }
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    long[] others = ((LongSum) source).state;
    for (int i = 0; i < count; i++) {
      int other = WIDTH * sourceGroups[i];
      addTo(WIDTH * groups[i], others[other + LOW], others[other + COUNT]);
      state[WIDTH * groups[i] + WRAPS] += others[other + WRAPS];
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(state, WIDTH * from, WIDTH * to, 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      long divisor = total == SumResult.MEAN ? state[at + COUNT] : 1;
      if (state[at + COUNT] == 0 && total != SumResult.SUM_OR_ZERO) {
        output.addNull();
      } else if (type.storage() == Type.Storage.DOUBLE) {
        output.addDouble(
            (state[at + WRAPS] * 0x1p64 + (double) state[at + LOW]) / (double) divisor);
      } else {
        output.addLong(state[at + WRAPS] == 0 ? state[at + LOW] / divisor : wide(at, divisor));
      }
    }
    return output.build();
  }

  long count(int group) {
    return state[WIDTH * group + COUNT];
  }

  /** Returns a group's sum as the digits of a decimal. */
  BigDecimal sum(int group, int scale) {
    int at = WIDTH * group;
    return state[at + WRAPS] == 0
        ? BigDecimal.valueOf(state[at + LOW], scale)
        : new BigDecimal(exact(at), scale);
  }

  private BigInteger exact(int at) {
    return BigInteger.valueOf(state[at + WRAPS])
        .shiftLeft(Long.SIZE)
        .add(BigInteger.valueOf(state[at + LOW]));
  }

  private long wide(int at, long divisor) {
    BigInteger result = exact(at).divide(BigInteger.valueOf(divisor));
    if (result.bitLength() >= Long.SIZE) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The sum " + result + " is out of range for " + type + "; cast to DECIMAL or DOUBLE");
    }
    return result.longValue();
  }

  @Override
  public long bytes() {
    return (long) Long.BYTES * state.length;
  }
}
