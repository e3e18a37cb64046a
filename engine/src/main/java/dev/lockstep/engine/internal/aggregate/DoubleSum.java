package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.Vector;
import java.util.Arrays;

/**
 * Sums doubles, carrying each addition's rounding error along. The result is as good as one
 * computed with twice the digits, so it hardly depends on how threads split the rows.
 */
final class DoubleSum implements Accumulator {
  private static final int SUM = 0;
  private static final int ERROR = 1;
  private static final int COUNT = 2;
  private static final int WIDTH = 3;
  private static final int LANES = 512;
  private static final int FEWEST_IN_LANES = 4 * LANES;

  private final SumResult total;

  /** A group's numbers lie side by side, so that a row touches one cache line. */
  private double[] state = {};

  private double[] block = {};
  private double[] laneSums = {};
  private double[] laneErrors = {};

  /** For {@link #setRanges}, the sum before each place and what rounding has taken from it. */
  private double[] running = {};

  DoubleSum(SumResult total) {
    this.total = total;
  }

  @Override
  public void ensureCapacity(int groups) {
    if (state.length / WIDTH < groups) {
      state = Arrays.copyOf(state, WIDTH * Accumulator.grownCapacity(state.length / WIDTH, groups));
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    int at = WIDTH * group;
    int rest =
        nulls == null && to - from >= FEWEST_IN_LANES ? addInLanes(values, from, to, at) : from;
    double sum = state[at + SUM];
    double error = 0;
    int count = 0;
    for (int row = rest; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        error += roundingError(sum, values[row]);
        sum += values[row];
        count++;
      }
    }
    state[at + SUM] = sum;
    state[at + ERROR] += error;
    state[at + COUNT] += count;
  }

  /**
   * Adds whole blocks of values, each place of a block to a sum of its own, which compiles to
   * vector instructions. Returns the first row that is left.
   */
  private int addInLanes(double[] values, int from, int to, int at) {
    if (block.length == 0) {
      block = new double[LANES];
      laneSums = new double[LANES];
      laneErrors = new double[LANES];
    }
    System.arraycopy(values, from, laneSums, 0, LANES);
    Arrays.fill(laneErrors, 0);
    int row = from + LANES;
    for (; row + LANES <= to; row += LANES) {
      // The JIT vectorises a loop only if all its arrays are read at the same index.
      System.arraycopy(values, row, block, 0, LANES);
      addBlock(block, laneSums, laneErrors);
    }
    double sum = state[at + SUM];
    double error = 0;
    for (int lane = 0; lane < LANES; lane++) {
      error += roundingError(sum, laneSums[lane]) + laneErrors[lane];
      sum += laneSums[lane];
    }
    // A lane may overflow where the running sum would not.
    if (!Double.isFinite(error)) {
      return from;
    }
    state[at + SUM] = sum;
    state[at + ERROR] += error;
    state[at + COUNT] += row - from;
    return row;
  }

  private static void addBlock(double[] values, double[] sums, double[] errors) {
    for (int lane = 0; lane < values.length; lane++) {
      double sum = sums[lane];
      double value = values[lane];
      errors[lane] += roundingError(sum, value);
      sums[lane] = sum + value;
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    DoubleVector column = (DoubleVector) rows.column(0);
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    double[] sums = state;
    for (int row = from; row < to; row++) {
      if (nulls == null || !nulls[row]) {
        int at = WIDTH * groups[row];
        double sum = sums[at + SUM];
        double value = values[row];
        sums[at + SUM] = sum + value;
        sums[at + ERROR] += roundingError(sum, value);
        sums[at + COUNT]++;
      }
    }
  }

  /** Subtracts running sums, but only if they are exact, so that no earlier row leaves a trace. */
  @Override
  public boolean setRanges(Batch rows, RowRanges ranges) {
    DoubleVector column = (DoubleVector) rows.column(0);
    if (!runSums(column, ranges.rows(), ranges.size())) {
      return false;
    }
    int[] counts = RunningCounts.of(column.nulls(), ranges);
    double[] sums = running;
    for (int range = 0; range < counts.length; range++) {
      int first = 2 * ranges.from()[range];
      int end = 2 * ranges.to()[range];
      int at = WIDTH * range;
      state[at + SUM] = sums[end] - sums[first];
      state[at + ERROR] =
          roundingError(sums[end], -sums[first]) + (sums[end + 1] - sums[first + 1]);
      state[at + COUNT] = counts[range];
    }
    return true;
  }

  /**
   * Returns whether the running sums are exact. Each rounding error is a multiple of the last bit
   * of the smallest value, so the errors add up without loss while their sizes total less than it.
   */
  private boolean runSums(DoubleVector column, int[] order, int size) {
    if (running.length < 2 * size + 2) {
      running = new double[2 * (size + size / 8) + 2];
    }
    double[] values = column.values();
    boolean[] nulls = column.nulls();
    double[] sums = running;
    double sum = 0;
    double error = 0;
    double errorSizes = 0;
    double smallest = Double.MAX_VALUE;
    for (int place = 0; place < size; place++) {
      double value = nulls != null && nulls[order[place]] ? 0 : values[order[place]];
      double lost = roundingError(sum, value);
      sum += value;
      error += lost;
      errorSizes += Math.abs(lost);
      sums[2 * place + 2] = sum;
      sums[2 * place + 3] = error;
      if (Math.abs(value) < smallest && value != 0) {
        smallest = Math.abs(value);
      }
    }
    return errorSizes < smallest / 2;
  }

  /** Returns exactly what {@code left + right} loses, by Knuth's two-sum. */
  private static double roundingError(double left, double right) {
    double sum = left + right;
    double rightPart = sum - left;
    return (left - (sum - rightPart)) + (right - rightPart);
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    double[] others = ((DoubleSum) source).state;
    double[] sums = state;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      int other = WIDTH * sourceGroups[i];
      double sum = sums[at + SUM];
      double value = others[other + SUM];
      sums[at + SUM] = sum + value;
      sums[at + ERROR] += others[other + ERROR] + roundingError(sum, value);
      sums[at + COUNT] += others[other + COUNT];
    }
  }

  @Override
  public void reset(int from, int to) {
    Arrays.fill(state, WIDTH * from, WIDTH * to, 0);
  }

  @Override
  public Vector results(int[] groups, int count) {
    double[] values = new double[count];
    boolean[] empty = new boolean[count];
    int signs = 0;
    for (int i = 0; i < count; i++) {
      int at = WIDTH * groups[i];
      double error = state[at + ERROR];
      // The error of an infinite sum is NaN.
      double sum = Double.isNaN(error) ? state[at + SUM] : state[at + SUM] + error;
      // Empty groups come at random in a window join, so they take no branch of their own.
      long rows = (long) state[at + COUNT];
      int none = (int) ((rows - 1) >>> (Long.SIZE - 1));
      values[i] = total == SumResult.MEAN ? sum / (double) (rows + none) : sum;
      empty[i] = none != 0;
      signs |= none;
    }
    return new DoubleVector(
        values, signs == 0 || total == SumResult.SUM_OR_ZERO ? null : empty, count);
  }

  @Override
  public long bytes() {
    return (long) Double.BYTES * (state.length + running.length);
  }
}
