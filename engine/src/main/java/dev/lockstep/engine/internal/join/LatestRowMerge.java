package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.RetainedRows.NONE;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Finds for each driver row the last probe row of its key up to the end of its window.
 *
 * <p>Probe batches that the merge has passed stay pending. A driver row searches them backwards,
 * which is all that a sparse driver ever does; once searching has cost more than it would to fold
 * them into a table of each key's latest row, they are folded, and the rest of the current batch is
 * merged straight into that table. Either way the work is at most linear.
 */
final class LatestRowMerge {
  /** What it costs to start searching a batch, and to fold a row, in rows searched. */
  private static final int SEARCH_OVERHEAD = 64;

  private static final int FOLD_COST = 2;

  /** How many batches may be pending if keeping them costs memory. */
  private static final int MAX_PENDING = 4;

  private final JoinRun run;
  private final DriverRows driver;
  private final KeyTable keys;
  private final LatestRows latest;
  private final ProbeHistory history;
  private final TimedRows stream;
  private final MemoryPool.Reservation memory;
  private final boolean keyed;
  private final boolean searchable;

  /** The batches that are not wholly folded; the last is the current one. */
  private final List<Pending> pending = new ArrayList<>();

  /** The rows of the first pending batch that are folded, and those of all before the current. */
  private int folded;

  private long pendingRows;
  private long searched;
  private long[] times = {};
  private int size;
  private int position;
  private long base;
  private boolean dense;
  private boolean ended;

  /** By key id, the latest row before the start of the merge, as far back as has been read. */
  private long[] earlier = {};

  private long[] matches = {};
  private int[] driverIds = {};
  private int[] probeIds = {};

  private record Pending(Batch keys, long base) {}

  /** Starts at the first row of the driver's current batch. */
  LatestRowMerge(JoinRun run, DriverRows driver) {
    this.run = run;
    this.driver = driver;
    this.keys = run.newKeyTable();
    this.latest = new LatestRows(run.probeTypes(), run.execution());
    this.history = new ProbeHistory(run, floor(0), driver.high()[0], driver.lastProbeTime());
    this.stream = history.present();
    this.memory = run.reserve();
    this.keyed = driver.keys().width() > 0;
    this.searchable = KeyScan.supports(driver.keys());
    if (keyed && run.probeIsResident() && floor(0) < history.start()) {
      // With some rows to search from the start, a sparse driver may never need the table.
      TimedRows recent = history.extend(floor(0));
      while (recent.hasRow()) {
        pendingRows += size;
        enter(recent);
      }
    }
  }

  RetainedRows store() {
    return latest.store();
  }

  /** Returns a reference for each row of the driver's batch, without regard to its lower bound. */
  long[] match() {
    int count = driver.size();
    matches = LatestRows.withRoom(matches, count);
    if (driverIds.length < count) {
      driverIds = new int[count];
    }
    int row = 0;
    while (true) {
      int end = row;
      if (ended) {
        end = count;
      } else if (size > 0) {
        end = TimeSearch.firstFrom(driver.high(), row, count, times[size - 1]);
      }
      if (keyed) {
        matchKeyed(row, end);
      } else {
        matchUnkeyed(row, end);
      }
      if (end == count) {
        break;
      }
      row = end;
      nextProbeBatch(row);
    }
    matchInHistory();
    return matches;
  }

  private void matchUnkeyed(int from, int to) {
    long[] high = driver.high();
    long before = latest.get(0);
    int place = position;
    for (int row = from; row < to; row++) {
      place = TimeSearch.firstAfter(times, place, size, high[row]);
      matches[row] = place == 0 ? before : base + place - 1;
    }
    position = place;
  }

  private void matchKeyed(int from, int to) {
    int row = from;
    for (; row < to && !dense; row++) {
      position = TimeSearch.firstAfter(times, position, size, driver.high()[row]);
      if (!searchable || searched + SEARCH_OVERHEAD > FOLD_COST * (pendingRows + position)) {
        becomeDense();
        break;
      }
      matches[row] = driver.isExcluded(row) ? NONE : search(row);
    }
    if (row < to) {
      keys.find(driver.keys(), row, to, driverIds);
      long[] table = latest.table(keys.size());
      folded = mergeIntoTable(table, row, to);
    }
  }

  private int mergeIntoTable(long[] table, int from, int to) {
    long[] high = driver.high();
    long[] probeTimes = times;
    int[] ids = probeIds;
    int end = size;
    int place = folded;
    for (int row = from; row < to; row++) {
      long limit = high[row];
      for (; place < end && probeTimes[place] <= limit; place++) {
        table[ids[place] + 1] = base + place;
      }
      int id = driverIds[row];
      matches[row] = id < 0 ? NONE : table[id + 1];
    }
    return place;
  }

  private long search(int row) {
    for (int i = pending.size() - 1; i >= 0; i--) {
      Pending batch = pending.get(i);
      int from = i == 0 ? folded : 0;
      int to = i == pending.size() - 1 ? position : batch.keys.size();
      int found = KeyScan.lastIndexOf(batch.keys, from, to, driver.keys(), row);
      searched += SEARCH_OVERHEAD + to - Math.max(from, found);
      if (found >= 0) {
        return batch.base + found;
      }
    }
    keys.find(driver.keys(), row, row + 1, driverIds);
    return latest.get(driverIds[row]);
  }

  /** Folds all batches before the current one, and gives the current one's rows their ids. */
  private void becomeDense() {
    if (!pending.isEmpty()) {
      fold(pending.size() - 1);
      keys.add(pending.get(0).keys, idsFor(size));
    }
    dense = true;
  }

  private void fold(int batches) {
    for (Pending batch : pending.subList(0, batches)) {
      run.execution().checkCancelled();
      int rows = batch.keys.size();
      if (!dense) {
        keys.add(batch.keys, folded, rows, idsFor(rows));
      }
      latest.put(probeIds, folded, rows, batch.base, keys.size());
      folded = 0;
    }
    pending.subList(0, batches).clear();
    pendingRows = 0;
    searched = 0;
    account();
  }

  /** Moves past the current batch, given the first driver row that has no match yet. */
  private void nextProbeBatch(int row) {
    if (!stream.hasRow()) {
      ended = true;
      return;
    }
    boolean resident = run.probeIsResident();
    pendingRows += size;
    if (size > 0 && !keyed) {
      latest.table(1)[1] = base + size - 1;
    } else if (size > 0 && times[size - 1] < floor(row)) {
      pending.clear();
      pendingRows = 0;
      folded = 0;
    } else if (dense || (!resident && pending.size() >= MAX_PENDING)) {
      fold(pending.size());
    }
    if (!resident && pending.isEmpty()) {
      Arrays.fill(matches, row, matches.length, NONE);
      latest.compactIfWasteful(earlier, matches);
      account();
    }
    enter(stream);
  }

  /** Makes the next batch of some rows the current one. */
  private void enter(TimedRows rows) {
    Batch batch = rows.batch();
    rows.moveTo(batch.size());
    base = store().add(batch);
    if (keyed) {
      pending.add(new Pending(run.probeKeys(batch), base));
    }
    times = rows.times();
    size = batch.size();
    position = 0;
    dense = false;
  }

  private void matchInHistory() {
    if (earlier.length == 0 && history.start() == Long.MIN_VALUE) {
      return;
    }
    int row = 0;
    boolean idsKnown = false;
    while (row < driver.size()) {
      if (matches[row] == NONE && !driver.isExcluded(row)) {
        if (!idsKnown) {
          keys.find(driver.keys(), row, driver.size(), driverIds);
          idsKnown = true;
        }
        int id = driverIds[row];
        matches[row] = id >= 0 && id < earlier.length ? earlier[id] : NONE;
        if (matches[row] == NONE && driver.low()[row] < history.start()) {
          readHistory(history.extend(driver.low()[row]));
          idsKnown = false;
          continue;
        }
      }
      row++;
    }
  }

  private void readHistory(TimedRows range) {
    if (!range.hasRow()) {
      return;
    }
    LatestRows found = new LatestRows(run.probeTypes(), run.execution());
    int[] ids = {};
    while (range.hasRow()) {
      Batch batch = range.batch();
      int from = keyed ? 0 : batch.size() - 1;
      ids = ids.length < batch.size() ? new int[batch.size()] : ids;
      keys.add(run.probeKeys(batch), from, batch.size(), ids);
      found.put(ids, from, batch.size(), found.store().add(batch), keys.size());
      if (!run.probeIsResident()) {
        found.compactIfWasteful();
      }
      range.moveTo(batch.size());
      account(
          found.tableBytes() + (run.probeIsResident() ? 0 : found.store().bytes()),
          found.store().inFlightBytes());
    }
    earlier = LatestRows.withRoom(earlier, keys.size());
    int[] newIds = new int[keys.size()];
    long[] rows = new long[keys.size()];
    int count = 0;
    for (int id = 0; id < keys.size(); id++) {
      if (earlier[id] == NONE && found.get(id) != NONE) {
        newIds[count] = id;
        rows[count++] = found.get(id);
      }
    }
    long first = count == 0 ? NONE : store().add(found.store().gather(rows, count));
    for (int i = 0; i < count; i++) {
      earlier[newIds[i]] = first + i;
    }
  }

  /** Returns the earliest time that the driver rows from {@code row} on can want. */
  private long floor(int row) {
    return run.window().lowAscends() ? driver.low()[row] : Long.MIN_VALUE;
  }

  private int[] idsFor(int rows) {
    if (probeIds.length < rows) {
      probeIds = new int[rows];
    }
    return probeIds;
  }

  private void account() {
    account(0, 0);
  }

  private void account(long moreBytes, long moreInFlight) {
    long rows = run.probeIsResident() ? 0 : store().bytes();
    // Keys that have been few so far are taken to stay so.
    long keyBytes = keys.bytes() + keys.growthBytes(Math.min(keys.size() / 8, size));
    long tables = latest.tableBytes() + (long) Long.BYTES * earlier.length;
    memory.resize(rows + keyBytes + tables + moreBytes, store().inFlightBytes() + moreInFlight);
  }
}
