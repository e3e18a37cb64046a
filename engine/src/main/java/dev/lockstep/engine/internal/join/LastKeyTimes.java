package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The last time of each key in the rest of the probe, found by reading it once more. A merge that
 * looks ahead would otherwise have to hold all of the probe to learn that a key never comes again.
 * If the keys are too many for the memory, it gives up and rules out none.
 */
final class LastKeyTimes {
  private @Nullable KeyTable keys;
  private final int[] ids;

  /** By key id plus 1. */
  private long[] lastTimes = {};

  LastKeyTimes(JoinRun run, TimeRange range) {
    KeyTable keys = run.newKeyTable();
    this.ids = new int[run.execution().batchSize()];
    MemoryPool.Reservation memory = run.reserve();
    TimedRows rows = run.readProbe(range, null);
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
      long bytes =
          keys.bytes() + keys.growthBytes(batch.size()) + (long) Long.BYTES * lastTimes.length;
      if (bytes > MemoryPool.ALWAYS_ALLOWED
          && (bytes > run.execution().memory().limit() / 2 || !memory.tryResize(bytes))) {
        memory.close();
        rows.close();
        lastTimes = new long[0];
        return;
      }
    }
    this.keys = keys;
  }

  /** Returns whether the probe may have a row with a driver row's key, at or after a time. */
  boolean mayHaveKey(DriverRows driver, int row, long from) {
    if (keys == null) {
      return true;
    }
    keys.find(driver.keys(), row, row + 1, ids);
    return ids[row] != KeyTable.ABSENT && lastTimes[ids[row] + 1] >= from;
  }
}
