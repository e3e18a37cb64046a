package dev.lockstep.adapter.internal.file;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Queue;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Merges ascending files by time, opening each only when its first time is reached. In each round,
 * the batch that ends first sets a frontier, and the rows of all files up to there are sorted.
 */
final class FileMerge implements BatchReader {
  private final Queue<Input> waiting;
  private final List<Cursor> open = new ArrayList<>();
  private final List<Type> types;
  private final int timeColumn;
  private final RowOrder order;

  /** A file, no row of which is before {@code first}. At equal times, lower ranks come first. */
  record Input(long first, int rank, Supplier<BatchReader> opener) {}

  /** Merges inputs that are listed by their first times. */
  FileMerge(List<Input> inputs, List<Type> types, int timeColumn) {
    this.waiting = new ArrayDeque<>(inputs);
    this.types = types;
    this.timeColumn = timeColumn;
    this.order = RowOrder.ascending(types, List.of(timeColumn));
  }

  @Override
  public @Nullable Batch next() {
    Cursor leader = advance();
    if (leader == null) {
      return null;
    }
    long frontier = leader.lastTime();
    List<Batch> shares = new ArrayList<>();
    for (Cursor cursor : open) {
      // The leader's next batch may go on at the frontier, ahead of the files that rank after it.
      Batch share = cursor.take(frontier, cursor.rank <= leader.rank);
      if (share.size() > 0) {
        shares.add(share);
      }
    }
    Batch rows = Readers.combine(types, shares);
    return shares.size() == 1 ? rows : rows.gather(order.sort(rows, () -> {}), rows.size());
  }

  /** Gives rows to every file that reaches the frontier, and returns the one that sets it. */
  private @Nullable Cursor advance() {
    while (true) {
      open.removeIf(cursor -> !cursor.fill());
      Cursor leader = open.stream().min(Comparator.comparingLong(Cursor::lastTime)).orElse(null);
      if (waiting.isEmpty() || (leader != null && waiting.element().first() > leader.lastTime())) {
        return leader;
      }
      Input input = waiting.remove();
      open.add(new Cursor(input.opener().get(), input.rank()));
      open.sort(Comparator.comparingInt(cursor -> cursor.rank));
    }
  }

  @Override
  public void close() {
    waiting.clear();
    open.forEach(cursor -> cursor.reader.close());
    open.clear();
  }

  /** A place in one file. */
  private final class Cursor {
    private final BatchReader reader;
    private final int rank;
    private Batch batch = new Batch(0);
    private long[] times = {};
    private int position;

    Cursor(BatchReader reader, int rank) {
      this.reader = reader;
      this.rank = rank;
    }

    /** Returns whether there are rows left, and closes the file if not. */
    boolean fill() {
      if (position < batch.size()) {
        return true;
      }
      Batch next = reader.next();
      if (next == null) {
        reader.close();
        return false;
      }
      batch = next;
      times = ((LongVector) next.column(timeColumn)).values();
      position = 0;
      return true;
    }

    long lastTime() {
      return times[batch.size() - 1];
    }

    /** Takes the rows of this batch up to a time. */
    Batch take(long time, boolean inclusive) {
      int from = position;
      if (inclusive && lastTime() <= time) {
        position = batch.size();
      }
      while (position < batch.size()
          && (times[position] < time || (inclusive && times[position] == time))) {
        position++;
      }
      return position == from ? new Batch(0) : batch.slice(from, position);
    }
  }
}
