package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * TOP, BOTTOM, TAIL and SAMPLE: the few rows of a group that rank best, as {@link PackedRows} of
 * all the arguments. Only those rows are kept. A group that has rows, but none with a rank, gives
 * its first.
 */
public final class BestRows extends StateAccumulator<BestRows.Heap> {
  private static final int BYTES_PER_ROW = 160;

  private final Order order;
  private final int rank;
  private final int count;
  private final int skip;
  private final Comparator<Entry> worstFirst;
  private final SplittableRandom random = new SplittableRandom();

  /** Which rows are best. They are output best first, but a random choice in its input's order. */
  public enum Order {
    /** Rows without a rank are left out; of equals, the one that came first wins. */
    HIGHEST,
    /** The same, from the other end. */
    LOWEST,
    /** The highest rank, or without one all tie; of equals, the one that came last wins. */
    LATEST,
    /** Any rows that have a rank, all equally likely. */
    RANDOM
  }

  private record Entry(long score, long number, @Nullable Object[] values) {}

  /** The best rows so far, and how many rows they were chosen from. */
  protected static final class Heap {
    private final PriorityQueue<Entry> entries;
    private long seen;
    private @Nullable Object @Nullable [] firstUnranked;

    private Heap(Comparator<Entry> worstFirst) {
      entries = new PriorityQueue<>(worstFirst);
    }
  }

  private BestRows(Order order, int rank, int count, int skip) {
    super(Type.OTHER);
    this.order = order;
    this.rank = rank;
    this.count = count;
    this.skip = skip;
    this.worstFirst =
        Comparator.comparingLong(Entry::score)
            .thenComparingLong(entry -> order == Order.LATEST ? entry.number : -entry.number);
  }

  /**
   * Returns the function that gives {@code count} rows after skipping the best {@code skip}.
   *
   * @param rank the argument that ranks the rows, or -1
   */
  public static AggregateFunction of(Order order, int rank, int count, int skip) {
    return new AggregateFunction(Type.OTHER, () -> new BestRows(order, rank, count, skip), false);
  }

  @Override
  protected Heap newState() {
    return new Heap(worstFirst);
  }

  @Override
  protected void addRow(Heap heap, Batch rows, int row) {
    boolean ranked = rank >= 0 && !rows.column(rank).isNull(row);
    if (!ranked && order != Order.LATEST) {
      if (heap.firstUnranked == null) {
        heap.firstUnranked = valuesOf(rows, row);
      }
      return;
    }
    long score = ranked ? scoreOf(rows.column(rank), row) : Long.MIN_VALUE;
    long number = heap.seen++;
    if (heap.entries.size() == count + skip) {
      long worst = heap.entries.element().score;
      if (score < worst || (score == worst && order != Order.LATEST)) {
        return;
      }
    }
    offer(heap, new Entry(score, number, valuesOf(rows, row)));
  }

  private static @Nullable Object[] valuesOf(Batch rows, int row) {
    @Nullable Object[] values = new Object[rows.width()];
    for (int column = 0; column < values.length; column++) {
      values[column] = rows.column(column).get(row);
    }
    return values;
  }

  private long scoreOf(Vector ranks, int row) {
    if (order == Order.RANDOM) {
      return random.nextLong();
    }
    long score;
    if (ranks instanceof LongVector longs) {
      score = longs.values()[row];
    } else {
      long bits = Double.doubleToLongBits(VectorNumbers.at(ranks, row) + 0.0);
      score = bits < 0 ? bits ^ Long.MAX_VALUE : bits;
    }
    return order == Order.LOWEST ? ~score : score;
  }

  private void offer(Heap heap, Entry entry) {
    heap.entries.add(entry);
    if (heap.entries.size() > count + skip) {
      heap.entries.remove();
    }
  }

  @Override
  protected void mergeState(Heap heap, Heap later) {
    for (Entry entry : later.entries) {
      offer(heap, new Entry(entry.score, heap.seen + entry.number, entry.values));
    }
    heap.seen += later.seen;
    if (heap.firstUnranked == null) {
      heap.firstUnranked = later.firstUnranked;
    }
  }

  @Override
  protected void result(Heap heap, VectorBuilder output) {
    List<Entry> entries = new ArrayList<>(heap.entries);
    entries.sort(
        order == Order.RANDOM ? Comparator.comparingLong(Entry::number) : worstFirst.reversed());
    List<@Nullable Object[]> rows = new ArrayList<>();
    entries.stream().skip(skip).forEach(entry -> rows.add(entry.values));
    if (entries.isEmpty() && heap.firstUnranked != null) {
      rows.add(heap.firstUnranked);
    }
    output.add(new PackedRows(rows));
  }

  @Override
  protected long bytesOf(Heap heap) {
    return (heap.entries.size() + 1L) * BYTES_PER_ROW;
  }
}
