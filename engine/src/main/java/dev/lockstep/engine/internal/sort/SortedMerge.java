package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges sorted inputs, such as spilled runs or files, and opens each only when it is reached. It
 * works in rounds rather than row by row: the current batch that ends first sets a frontier, every
 * input gives its rows up to there, and a radix sort puts them in order. A batch of the result may
 * be as long as one batch of every input together.
 */
public final class SortedMerge implements BatchReader {
  /** Rounds are sorted together until they have so many rows or bytes. */
  private static final int ENOUGH_ROWS = 4096;

  private static final long ENOUGH_BYTES = 1 << 19;

  private final Queue<Input> waiting;
  private final List<Cursor> open = new ArrayList<>();
  private final RowOrder order;
  private final Runnable checkCancelled;

  /**
   * One sorted input.
   *
   * @param first if the first key is an ascending time, one that no row precedes; else the least
   *     long
   * @param rank among equal rows, those of lower ranks come first
   */
  public record Input(long first, int rank, Supplier<BatchReader> opener) {}

  /** Merges inputs that are listed by their first times. */
  public SortedMerge(List<Input> inputs, RowOrder order, Runnable checkCancelled) {
    this.waiting = new ArrayDeque<>(inputs);
    this.order = order;
    this.checkCancelled = checkCancelled;
  }

  @Override
  public @Nullable Batch next() {
    checkCancelled.run();
    List<Batch> shares = new ArrayList<>();
    int rows = 0;
    long bytes = 0;
    while (rows < ENOUGH_ROWS && bytes < ENOUGH_BYTES) {
      Cursor leader = advance();
      if (leader == null) {
        break;
      }
      for (Cursor cursor : open) {
        // The leader's next batch may go on at the frontier, ahead of the inputs after it.
        Batch share = cursor.take(leader.batch, cursor.rank <= leader.rank);
        if (share != null) {
          shares.add(share);
          rows += share.size();
          bytes += share.bytes();
        }
      }
    }
    if (shares.size() <= 1) {
      return shares.isEmpty() ? null : shares.get(0);
    }
    Batch all = Readers.combine(order.types(), shares);
    return all.gather(order.sort(all, checkCancelled), rows);
  }

  /** Gives rows to every input that reaches the frontier, and returns the one that sets it. */
  private @Nullable Cursor advance() {
    while (true) {
      open.removeIf(cursor -> !cursor.fill());
      Cursor leader = null;
      for (Cursor cursor : open) {
        if (leader == null || compare(cursor.batch, cursor.batch.size() - 1, leader.batch) < 0) {
          leader = cursor;
        }
      }
      if (waiting.isEmpty() || (leader != null && startsAfter(waiting.element(), leader.batch))) {
        return leader;
      }
      long first = waiting.element().first();
      while (!waiting.isEmpty() && waiting.element().first() == first) {
        Input input = waiting.remove();
        open.add(new Cursor(input.opener().get(), input.rank()));
      }
      open.sort(Comparator.comparingInt(cursor -> cursor.rank));
    }
  }

  private boolean startsAfter(Input input, Batch frontier) {
    return frontier.column(order.keys().get(0).column()) instanceof LongVector times
        && input.first() > times.values()[frontier.size() - 1];
  }

  /** Compares a row with the last of another batch. */
  private int compare(Batch batch, int row, Batch other) {
    return order.compare(batch, row, other, other.size() - 1);
  }

  @Override
  public void close() {
    waiting.clear();
    open.forEach(cursor -> cursor.reader.close());
    open.clear();
  }

  /** A place in one input. */
  private final class Cursor {
    private final BatchReader reader;
    private final int rank;
    private Batch batch = new Batch(0);
    private int position;

    Cursor(BatchReader reader, int rank) {
      this.reader = reader;
      this.rank = rank;
    }

    /** Returns whether there are rows left, and closes the input if not. */
    boolean fill() {
      while (position == batch.size()) {
        Batch next = reader.next();
        if (next == null) {
          reader.close();
          return false;
        }
        batch = next;
        position = 0;
      }
      return true;
    }

    /** Takes the rows of this batch up to the frontier's last, if there are any. */
    @Nullable Batch take(Batch frontier, boolean inclusive) {
      int from = position;
      for (int high = batch.size(); position < high; ) {
        int middle = (position + high) >>> 1;
        int comparison = compare(batch, middle, frontier);
        if (comparison < 0 || (comparison == 0 && inclusive)) {
          position = middle + 1;
        } else {
          high = middle;
        }
      }
      return position == from ? null : batch.slice(from, position);
    }
  }
}
