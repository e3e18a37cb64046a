package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.MemoryPool;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads a join as the pairs of rows in the ranges that a {@link Merge} finds. */
final class PairReader implements BatchReader {
  private final JoinRun run;
  private final JoinType type;
  private final PairColumns output;
  private final Merge merge;
  private final Search search;
  private final @Nullable Blend blend;
  private final @Nullable PairCondition condition;
  private final int batchSize;
  private final Deque<Batch> ready = new ArrayDeque<>();
  private final MemoryPool.Reservation memory;
  private long readyBytes;

  /** Pairs of a driver row and a row of the probe window; -1 stands for none. */
  private int[] driverRows = {};

  private int[] probeRows = {};

  /** The next pair to return: a driver row, and how far into its range. */
  private int row;

  private int offset;
  private int end;
  private int lastMatchedRow;

  /** The rows of the probe window before this one have been returned if nobody picked them. */
  private int swept;

  PairReader(JoinRun run, PairColumns output) {
    Join join = run.join();
    Pick pick = join.pick();
    List<Integer> notNullColumns =
        output.probeColumns().stream()
            .filter(column -> pick.ignoreNulls() && !run.isTimeOrKey(column))
            .toList();
    this.run = run;
    this.type = join.type();
    this.output = output;
    this.batchSize = run.execution().batchSize();
    this.memory = run.reserve();
    this.merge =
        new Merge(run, notNullColumns, type.keepsUnmatchedProbe() ? this::addUnpicked : null);
    this.search = merge.searches().get(0);
    boolean blends = pick.ignoreNulls() || pick.kind() == Pick.Kind.INTERPOLATE;
    this.blend = blends ? new Blend(run, merge, notNullColumns) : null;
    Join.Condition test = join.condition();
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
    readyBytes = ready.size() <= 1 ? 0 : readyBytes;
    memory.resize(readyBytes);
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
    if (condition != null) {
      count = dropFailing(condition, firstRow, count);
    }
    if (type.keepsUnmatchedProbe()) {
      emitWithUnpicked(count);
    } else {
      boolean whole = type == JoinType.LEFT && firstOffset == 0 && row - firstRow == count;
      emit(driverRows, probeRows, count, whole && offset == 0 && count == merge.driver().size());
    }
  }

  /** Lists the next pairs, for no more driver rows than fit in a batch, and moves past them. */
  private int listPairs(boolean pads) {
    int[] from = search.from();
    int[] to = search.to();
    int[] rows = search.groups().rows();
    boolean listsMatches = type != JoinType.ANTI || condition != null;
    int count = 0;
    while (row < end && count < batchSize) {
      int start = from[row] + offset;
      int length = listsMatches ? Math.min(to[row] - start, batchSize - count) : 0;
      makeRoom(count + length + 1);
      for (int i = 0; i < length; i++) {
        driverRows[count] = row;
        probeRows[count++] = rows[start + i];
      }
      if (pads && from[row] == to[row]) {
        driverRows[count] = row;
        probeRows[count++] = -1;
      }
      if (listsMatches && start + length < to[row]) {
        offset += length;
      } else {
        offset = 0;
        row++;
      }
    }
    return count;
  }

  /** Drops the pairs that fail, and pads the finished driver rows for which none passed. */
  private int dropFailing(PairCondition test, int firstRow, int count) {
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
    driverRows = drivers;
    probeRows = probes;
    return kept;
  }

  /**
   * Flags the probe rows of the pairs as picked, and puts among the pairs the unpicked rows that
   * the windows have left behind, so that an outer join on time comes out in time order.
   */
  private void emitWithUnpicked(int count) {
    boolean[] picked = merge.window().picked();
    for (int i = 0; i < count; i++) {
      if (probeRows[i] >= 0) {
        picked[probeRows[i]] = true;
      }
    }
    DriverRows driver = merge.driver();
    if (count == 0 || driver.allExcluded() || !run.window().lowAscends()) {
      emit(driverRows, probeRows, count, false);
      return;
    }
    long[] times = merge.window().times();
    long lastLow = driver.low()[driverRows[count - 1]];
    int limit = Times.firstFrom(times, swept, merge.window().rows().size(), lastLow);
    int[] drivers = new int[count + limit - swept];
    int[] probes = new int[drivers.length];
    int total = 0;
    for (int i = 0; i < count; i++) {
      for (; swept < limit && times[swept] < driver.low()[driverRows[i]]; swept++) {
        if (!picked[swept]) {
          picked[swept] = true;
          drivers[total] = -1;
          probes[total++] = swept;
        }
      }
      drivers[total] = driverRows[i];
      probes[total++] = probeRows[i];
    }
    emit(drivers, probes, total, false);
  }

  private void emit(int[] drivers, int[] probes, int count, boolean wholeDriver) {
    Batch probe = merge.window().rows();
    IntFunction<Vector> columns =
        column ->
            blend == null
                ? probe.column(column).gather(probes, count)
                : blend.gather(column, drivers, probes, count);
    if (count > 0) {
      add(output.gather(merge.driver(), wholeDriver ? null : drivers, columns, count));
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
      readyBytes += batch.bytes();
      memory.resize(readyBytes);
    }
  }

  private void makeRoom(int pairs) {
    if (driverRows.length < pairs) {
      int length = Math.max(pairs, Math.min(batchSize + 1, 4 * pairs + merge.driver().size()));
      driverRows = Arrays.copyOf(driverRows, length);
      probeRows = Arrays.copyOf(probeRows, length);
    }
  }
}
