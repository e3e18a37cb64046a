package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;

/**
 * Keeps every value of each group for one of the {@link OrderStatistics}. Numbers and times are
 * kept as longs that sort as they do, and a few ranks are found among them without a sort.
 */
final class SelectingAccumulator extends StateAccumulator<SelectingAccumulator.Sample> {
  /** From this many different ranks on, a sort is cheaper than a search for each. */
  private static final int MOST_SELECTIONS = 4;

  /** So few values are sorted rather than split. */
  private static final int SMALL = 24;

  private static final int BYTES_PER_OBJECT = 64;

  private final Type argument;
  private final Function<SortedValues, Object> statistic;
  private final boolean primitive;

  /** The values of one group, in the keys or else in the objects. */
  final class Sample implements SortedValues {
    private long[] keys = {};
    private final List<Object> objects = primitive ? List.of() : new ArrayList<>();
    private int size;
    private int selections;

    /** A rank that is in its place, with no greater value before it and no less one after it. */
    private int settled;

    @Override
    public int size() {
      return size;
    }

    @Override
    public Object get(int rank) {
      if (!primitive) {
        return objects.get(rank);
      }
      if (selections == MOST_SELECTIONS) {
        Arrays.sort(keys, 0, size);
      } else if (selections < MOST_SELECTIONS && rank != settled) {
        select(keys, rank > settled ? settled + 1 : 0, rank > settled ? size : settled, rank);
        settled = rank;
      }
      selections++;
      return argument.storage() == Type.Storage.LONG
          ? (Object) keys[rank]
          : (Object) Double.longBitsToDouble(flipped(keys[rank]));
    }

    private void makeRoom(int more) {
      if (keys.length < size + more) {
        keys = Arrays.copyOf(keys, Accumulator.grownCapacity(keys.length + 4, size + more));
      }
    }
  }

  SelectingAccumulator(Type argument, Type result, Function<SortedValues, Object> statistic) {
    super(result);
    this.argument = argument;
    this.statistic = statistic;
    this.primitive =
        argument.storage() == Type.Storage.LONG || argument.storage() == Type.Storage.DOUBLE;
  }

  /** Turns the bits of a double into a long that sorts as it does, and back. */
  private static long flipped(long bits) {
    return bits ^ ((bits >> (Long.SIZE - 1)) & Long.MAX_VALUE);
  }

  /** Puts one rank in its place. Random pivots leave no input that is always slow. */
  private static void select(long[] keys, int from, int to, int rank) {
    int start = from;
    int end = to;
    while (end - start > SMALL) {
      long pivot = keys[ThreadLocalRandom.current().nextInt(start, end)];
      int left = start;
      int right = end - 1;
      while (left <= right) {
        while (keys[left] < pivot) {
          left++;
        }
        while (keys[right] > pivot) {
          right--;
        }
        if (left <= right) {
          long moved = keys[left];
          keys[left++] = keys[right];
          keys[right--] = moved;
        }
      }
      if (rank > right && rank < left) {
        return;
      }
      end = rank <= right ? right + 1 : end;
      start = rank >= left ? left : start;
    }
    Arrays.sort(keys, start, end);
  }

  @Override
  protected Sample newState() {
    return new Sample();
  }

  @Override
  protected void addRow(Sample sample, Batch rows, int row) {
    Vector column = rows.column(0);
    if (column.isNull(row)) {
      return;
    }
    if (primitive) {
      sample.makeRoom(1);
      sample.keys[sample.size] =
          column instanceof DoubleVector doubles
              ? flipped(Double.doubleToLongBits(doubles.values()[row]))
              : ((LongVector) column).values()[row];
    } else {
      sample.objects.add(Objects.requireNonNull(column.get(row)));
    }
    sample.size++;
  }

  @Override
  protected void mergeState(Sample sample, Sample later) {
    if (primitive) {
      sample.makeRoom(later.size);
      System.arraycopy(later.keys, 0, sample.keys, sample.size, later.size);
    } else {
      sample.objects.addAll(later.objects);
    }
    sample.size += later.size;
  }

  @Override
  protected void result(Sample sample, VectorBuilder output) {
    if (!primitive) {
      sample.objects.sort((left, right) -> Values.compare(left, right, argument));
    }
    sample.selections = 0;
    sample.settled = -1;
    output.add(sample.size == 0 ? null : statistic.apply(sample));
  }

  @Override
  protected long bytesOf(Sample sample) {
    return (long) Long.BYTES * sample.keys.length + BYTES_PER_OBJECT * (sample.objects.size() + 1L);
  }
}
