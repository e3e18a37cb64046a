package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;

/**
 * The last time of each key in the rest of the probe, found by reading it once more. A merge that
 * looks ahead would otherwise have to hold all of the probe to learn that a key never comes again.
 */
final class LastKeyTimes {
  private final KeyTable keys;
  private final int[] ids;

  /** By key id plus 1. */
  private long[] lastTimes = {};

  LastKeyTimes(JoinRun run, long from) {
    this.keys = run.newKeyTable();
    this.ids = new int[run.execution().batchSize()];
    MemoryPool.Reservation memory = run.reserve();
    TimedRows rows = run.readProbe(new TimeRange(from, Long.MAX_VALUE), null);
    while (rows.hasRow()) {
      Batch batch = rows.batch();
      keys.add(run.probeKeys(batch), ids);
      if (lastTimes.length <= keys.size()) {
        lastTimes = Arrays.copyOf(lastTimes, keys.size() + keys.size() / 2 + 1);
      }
      long[] times = rows.times();
      for (int row = 0; row < batch.size(); row++) {
        lastTimes[ids[row] + 1] = times[row];
      }
      rows.moveTo(batch.size());
      memory.resize(keys.bytes() + (long) Long.BYTES * lastTimes.length);
    }
  }

  /** Returns whether the probe has a row with a driver row's key, at or after a time. */
  boolean hasKey(DriverRows driver, int row, long from) {
    keys.find(driver.keys(), row, row + 1, ids);
    return ids[row] != KeyTable.ABSENT && lastTimes[ids[row] + 1] >= from;
  }
}
