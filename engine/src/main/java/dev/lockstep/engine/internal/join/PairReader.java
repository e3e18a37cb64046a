package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads a join as the pairs of rows in the ranges that a {@link RangeMerge} finds. */
final class PairReader implements BatchReader {
  private final JoinRun run;
  private final JoinType type;
  private final PairColumns output;
  private final RangeMerge merge;
  private final PickSearch search;
  private final @Nullable BlendedColumns blend;
  private final @Nullable PairCondition condition;
  private final int batchSize;
  private final Deque<Batch> ready = new ArrayDeque<>();
  private final MemoryPool.Reservation memory;
  private final Footprint readyRows;

  private final int[] driverRows;
  private final int[] probeRows;

  /** The next pair to return: a driver row, and how far into its range. */
  private int row;

  private int offset;
  private int end;
  private int lastMatchedRow;

  /** The rows of the probe window before this one have been returned if nobody picked them. */
  private int swept;

  PairReader(JoinRun run, PairColumns output) {
    JoinSpec join = run.join();
    Pick pick = join.pick();
    List<Integer> notNullColumns =
        output.probeColumns().stream()
            .filter(column -> pick.ignoreNulls() && !run.isTimeOrKey(column))
            .toList();
    this.run = run;
    this.type = join.type();
    this.output = output;
    this.batchSize = run.execution().batchSize();
    this.driverRows = new int[batchSize];
    this.probeRows = new int[batchSize];
    this.memory = run.reserve();
    this.readyRows = new Footprint(run.execution());
    this.merge =
        new RangeMerge(run, notNullColumns, type.keepsUnmatchedProbe() ? this::addUnpicked : null);
    this.search = merge.searches().get(0);
    boolean blends = pick.ignoreNulls() || pick.kind() == Pick.Kind.INTERPOLATE;
    this.blend = blends ? new BlendedColumns(run, merge, notNullColumns) : null;
    JoinSpec.Condition test = join.condition();
    this.condition =
        test != null && search.leavesFailingRows() ? new PairCondition(run, test) : null;
  }

  @Override
  public @Nullable Batch next() {
    while (ready.isEmpty()) {
      run.execution().checkCancelled();
      if (row < end) {
        emitPairs();
      } else if (merge.match()) {
        row = merge.first();
        end = merge.end();
        lastMatchedRow = -1;
        if (blend != null) {
          blend.dropHalfMatches();
        }
      } else if (merge.advance()) {
        swept = 0;
      } else {
        break;
      }
    }
    if (ready.size() <= 1) {
      readyRows.clear();
      memory.close();
    }
    return ready.poll();
  }

  @Override
  public void close() {
    run.close();
  }

  private void emitPairs() {
    int firstRow = row;
    int firstOffset = offset;
    int count = listPairs(condition == null && type.keepsUnmatchedDriver());
    Pairs pairs = new Pairs(driverRows, probeRows, count);
    if (condition != null) {
      pairs = dropFailing(condition, firstRow, count);
    }
    if (type.keepsUnmatchedProbe()) {
      emit(withUnpicked(pairs), false);
    } else {
      int size = merge.driver().size();
      boolean allRows = row - firstRow == size && firstOffset == 0 && offset == 0;
      emit(pairs, type == JoinType.LEFT && allRows && pairs.count == size);
    }
  }

  /** Lists up to a batch of pairs and moves past them. A range of at most one takes no branch. */
  private int listPairs(boolean pads) {
    int[] from = search.from();
    int[] to = search.to();
    int[] rows = search.groups().rows();
    int mostPerRow = type == JoinType.ANTI && condition == null ? 0 : Integer.MAX_VALUE;
    int padding = pads ? 1 : 0;
    int count = 0;
    int current = row;
    int done = offset;
    while (current < end && count < batchSize) {
      int start = from[current] + done;
      int remaining = Math.min(to[current] - start, mostPerRow);
      int isEmpty = (to[current] - start - 1) >>> (Integer.SIZE - 1);
      int length = Math.min(remaining, batchSize - count);
      driverRows[count] = current;
      probeRows[count] = rows[start] | -isEmpty;
      for (int i = 1; i < length; i++) {
        driverRows[count + i] = current;
        probeRows[count + i] = rows[start + i];
      }
      count += length + (isEmpty & padding);
      if (length < remaining) {
        done += length;
      } else {
        done = 0;
        current++;
      }
    }
    row = current;
    offset = done;
    return count;
  }

  /** Drops the pairs that fail, and pads the finished driver rows for which none passed. */
  private Pairs dropFailing(PairCondition test, int firstRow, int count) {
    boolean[] passes =
        test.test(merge.driver(), driverRows, merge.window().rows(), probeRows, count);
    int[] drivers = new int[count + row - firstRow];
    int[] probes = new int[drivers.length];
    int kept = 0;
    int pair = 0;
    for (int driverRow = firstRow; driverRow <= row; driverRow++) {
      for (; pair < count && driverRows[pair] == driverRow; pair++) {
        if (passes[pair]) {
          lastMatchedRow = driverRow;
          drivers[kept] = driverRow;
          probes[kept] = probeRows[pair];
          kept += type == JoinType.ANTI ? 0 : 1;
        }
      }
      if (driverRow < row && lastMatchedRow != driverRow && type.keepsUnmatchedDriver()) {
        drivers[kept] = driverRow;
        probes[kept++] = -1;
      }
    }
    return new Pairs(drivers, probes, kept);
  }

  /**
   * Flags the probe rows of the pairs as picked, and puts among the pairs the unpicked rows that
   * the windows have left behind, so that an outer join on time comes out in time order.
   */
  private Pairs withUnpicked(Pairs pairs) {
    boolean[] picked = merge.window().picked();
    for (int i = 0; i < pairs.count; i++) {
      if (pairs.probes[i] >= 0) {
        picked[pairs.probes[i]] = true;
      }
    }
    if (pairs.count == 0 || merge.driver().allExcluded() || !run.window().lowAscends()) {
      return pairs;
    }
    long[] times = merge.window().times();
    long[] low = merge.driver().low();
    long lastLow = low[pairs.drivers[pairs.count - 1]];
    int limit = TimeSearch.firstFrom(times, swept, merge.window().rows().size(), lastLow);
    int[] drivers = new int[pairs.count + limit - swept];
    int[] probes = new int[drivers.length];
    int total = 0;
    for (int i = 0; i < pairs.count; i++) {
      for (; swept < limit && times[swept] < low[pairs.drivers[i]]; swept++) {
        if (!picked[swept]) {
          picked[swept] = true;
          drivers[total] = -1;
          probes[total++] = swept;
        }
      }
      drivers[total] = pairs.drivers[i];
      probes[total++] = pairs.probes[i];
    }
    return new Pairs(drivers, probes, total);
  }

  private void emit(Pairs pairs, boolean wholeDriver) {
    Batch probe = merge.window().rows();
    IntFunction<Vector> columns =
        column ->
            blend == null
                ? probe.column(column).gather(pairs.probes, pairs.count)
                : blend.gather(column, pairs.drivers, pairs.probes, pairs.count);
    if (pairs.count > 0) {
      add(output.gather(merge.driver(), wholeDriver ? null : pairs.drivers, columns, pairs.count));
    }
  }

  private void addUnpicked(Batch rows) {
    add(output.padDriver(rows));
  }

  private void add(Batch batch) {
    for (int from = 0; from < batch.size(); from += batchSize) {
      ready.add(batch.slice(from, Math.min(batch.size(), from + batchSize)));
    }
    if (ready.size() > 1) {
      readyRows.count(batch);
      memory.resize(readyRows.bytes(), readyRows.inFlightBytes() + 2 * merge.window().bytes());
    }
  }

  /** Rows of the driver's batch and of the probe window, side by side; -1 stands for none. */
  private static final class Pairs {
    private final int[] drivers;
    private final int[] probes;
    private final int count;

    Pairs(int[] drivers, int[] probes, int count) {
      this.drivers = drivers;
      this.probes = probes;
      this.count = count;
    }
  }
}
