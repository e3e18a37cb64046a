package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The next probe rows of keys that stay away for longer than the window has room to wait. A second
 * reader goes ahead for them and drops all other rows, so a rare key costs time and not memory.
 */
final class DistantRows {
  private static final int BYTES_PER_KEY = 32;

  private final JoinRun run;
  private final MemoryPool.Reservation memory;
  private final Footprint footprint;
  private final RowOrder byTime;
  private KeyTable keys;
  private Batch rows;

  /** By key id, a time before which all its unread rows are here; the largest long if all are. */
  private long[] completeBefore = {};

  /** By key id, how many rows were last fetched; a key that needs more gets twice as many. */
  private long[] quotas = {};

  private long driverBatch = -1;
  private int[] ids = {};

  DistantRows(JoinRun run) {
    this.run = run;
    this.memory = run.reserve();
    this.footprint = new Footprint(run.execution());
    this.byTime = RowOrder.ascending(run.probeTypes(), List.of(run.window().probe().column()));
    this.keys = run.newKeyTable();
    this.rows = Readers.combine(run.probeTypes(), List.of());
  }

  /** Returns the rows from a time on, in order, and forgets the others. */
  Batch from(long time) {
    rows = rows.slice(TimeSearch.firstFrom(times(rows), 0, rows.size(), time), rows.size());
    return rows;
  }

  /** Returns the time before which a driver row's key has no unread rows but those here. */
  long completeBefore(DriverRows driver, int row) {
    keys.find(driver.keys(), row, row + 1, idsFor(driver.size()));
    return ids[row] == KeyTable.ABSENT ? Long.MIN_VALUE : completeBefore[ids[row]];
  }

  /** Fetches more rows, from the horizon on, for the keys of some driver rows. */
  void fetch(DriverRows driver, int[] waiting, long horizon) {
    if (driver.firstNumber() != driverBatch && isCrowded()) {
      keys = run.newKeyTable();
      rows = from(Long.MAX_VALUE).slice(0, 0);
      completeBefore = new long[0];
      quotas = new long[0];
    }
    driverBatch = driver.firstNumber();
    int[] wanted = new int[waiting.length];
    keys.add(driver.keys().gather(waiting, waiting.length), wanted);
    int known = quotas.length;
    quotas = Arrays.copyOf(quotas, keys.size());
    completeBefore = Arrays.copyOf(completeBefore, keys.size());
    Arrays.fill(completeBefore, known, keys.size(), Long.MIN_VALUE);
    Errand errand = new Errand(keys.size());
    long last = Long.MIN_VALUE;
    for (int i = 0; i < waiting.length; i++) {
      errand.want(wanted[i], horizon);
      last = Math.max(last, driver.high()[waiting[i]]);
    }
    footprint.clear();
    List<Batch> found = new ArrayList<>(List.of(footprint.keep(from(horizon))));
    errand.read(new TimeRange(horizon, last), found);
    Batch all = Readers.combine(run.probeTypes(), found);
    rows = all.gather(byTime.sort(all, run.execution()::checkCancelled), all.size());
  }

  private boolean isCrowded() {
    return memory.bytes() > run.execution().memory().limit() / 16;
  }

  private long[] times(Batch batch) {
    return TimeSearch.of(batch, run.window().probe().column());
  }

  private int[] idsFor(int size) {
    ids = ids.length < size ? new int[size] : ids;
    return ids;
  }

  /** One trip of the second reader. */
  private final class Errand {
    /** By key id: how many more rows it needs, and the times of the rows to take. */
    private final long[] missing;

    private final long[] first;
    private final long[] last;
    private int open;

    /** The latest time at which a key has had enough. */
    private long satisfiedAt = Long.MIN_VALUE;

    Errand(int keyCount) {
      missing = new long[keyCount];
      first = new long[keyCount];
      last = new long[keyCount];
      Arrays.fill(first, Long.MAX_VALUE);
      Arrays.fill(last, Long.MIN_VALUE);
    }

    void want(int id, long horizon) {
      if (missing[id] == 0) {
        boolean again = completeBefore[id] > horizon;
        quotas[id] = again ? 2 * quotas[id] : run.join().pick().limit();
        missing[id] = quotas[id];
        first[id] = Math.max(horizon, completeBefore[id]);
        last[id] = Long.MAX_VALUE;
        open++;
      }
    }

    void read(TimeRange range, List<Batch> found) {
      TimedRows stream = run.readProbe(range, null);
      while (stream.hasRow()
          && stream.time() <= range.last()
          && (open > 0 || stream.time() <= satisfiedAt)) {
        Batch taken = take(stream.batch(), range.last());
        stream.moveTo(stream.batch().size());
        if (taken.size() > 0) {
          found.add(footprint.keep(taken));
          long keyBytes = keys.bytes() + (long) BYTES_PER_KEY * keys.size();
          memory.resize(footprint.bytesWithCopy() + keyBytes, footprint.inFlightBytes());
        }
      }
      stream.close();
      for (int id = 0; id < last.length; id++) {
        if (first[id] <= last[id]) {
          completeBefore[id] = LongMath.saturatedAdd(Math.min(last[id], range.last()), 1);
        }
      }
    }

    private Batch take(Batch batch, long end) {
      keys.find(run.probeKeys(batch), idsFor(batch.size()));
      long[] times = times(batch);
      int[] chosen = new int[batch.size()];
      int count = 0;
      for (int row = 0; row < batch.size() && times[row] <= end; row++) {
        int id = ids[row];
        if (id != KeyTable.ABSENT && first[id] <= times[row] && times[row] <= last[id]) {
          chosen[count++] = row;
          if (--missing[id] == 0) {
            last[id] = times[row];
            satisfiedAt = times[row];
            open--;
          }
        }
      }
      return batch.gather(chosen, count);
    }
  }
}
