package dev.lockstep.engine.internal.join;

import java.util.Arrays;

/**
 * The rows of a {@link ProbeWindow}, regrouped by key with a counting sort. Each key's rows occupy
 * a run of places, in time order, so the candidates of a driver row are a range of places. The cost
 * of building it follows the rows, not the number of keys that have ever been seen.
 */
final class KeyGroups {
  private final int notNullColumn;
  private int[] starts = {};
  private int[] ends = {};
  private int[] keys = {};
  private int keyCount;
  private int size;
  private int[] rows = new int[TimeSearch.HOP];
  private long[] times = new long[TimeSearch.HOP];
  private long firstTime;
  private long lastTime;

  /** Creates groups of the rows that have a value in a column, or of all rows given -1. */
  KeyGroups(int notNullColumn) {
    this.notNullColumn = notNullColumn;
  }

  int notNullColumn() {
    return notNullColumn;
  }

  /** Returns, by key id, the key's first place. */
  int[] starts() {
    return starts;
  }

  /** Returns, by key id, the place after the key's last. */
  int[] ends() {
    return ends;
  }

  /**
   * Returns the row at each place. Like the times, it has {@link TimeSearch#HOP} places to spare.
   */
  int[] rows() {
    return rows;
  }

  /** Returns the time at each place. */
  long[] times() {
    return times;
  }

  /** Returns the number of places. */
  int size() {
    return size;
  }

  long bytes() {
    return 3L * Integer.BYTES * starts.length + (long) (Integer.BYTES + Long.BYTES) * rows.length;
  }

  /** Returns the earliest time of any row, or 0 if there are none. */
  long firstTime() {
    return firstTime;
  }

  long lastTime() {
    return lastTime;
  }

  /** Regroups rows that are in time order, leaving out those with no id. */
  void build(int[] ids, int idCount, long[] rowTimes, int size) {
    clear(idCount, size);
    firstTime = size == 0 ? 0 : rowTimes[0];
    lastTime = size == 0 ? 0 : rowTimes[size - 1];
    count(ids, size);
    int total = 0;
    for (int i = 0; i < keyCount; i++) {
      int id = keys[i];
      starts[id] = total;
      total += ends[id];
      ends[id] = starts[id];
    }
    this.size = total;
    scatter(ids, rowTimes, size);
  }

  private void count(int[] ids, int size) {
    int[] counts = ends;
    int distinct = 0;
    for (int row = 0; row < size; row++) {
      int id = ids[row];
      if (id >= 0 && counts[id]++ == 0) {
        keys[distinct++] = id;
      }
    }
    keyCount = distinct;
  }

  private void scatter(int[] ids, long[] rowTimes, int size) {
    int[] next = ends;
    int[] groupedRows = rows;
    long[] groupedTimes = times;
    for (int row = 0; row < size; row++) {
      int id = ids[row];
      if (id >= 0) {
        int place = next[id]++;
        groupedRows[place] = row;
        groupedTimes[place] = rowTimes[row];
      }
    }
  }

  /**
   * Returns cursors, by key id, that stand at each key's first place. It may reuse the old ones.
   */
  int[] rewind(int[] cursors) {
    int[] result = cursors.length < starts.length ? new int[starts.length] : cursors;
    for (int i = 0; i < keyCount; i++) {
      result[keys[i]] = starts[keys[i]];
    }
    return result;
  }

  /** Flags each key's last {@code limit} rows before a time, and perhaps those tied with them. */
  void flagLatest(long before, int limit, boolean withTies, boolean[] flags) {
    for (int i = 0; i < keyCount; i++) {
      int start = starts[keys[i]];
      int end = TimeSearch.firstFrom(times, start, ends[keys[i]], before);
      int first = Math.max(start, end - limit);
      if (withTies && first < end) {
        first = TimeSearch.firstFrom(times, start, first, times[first]);
      }
      for (int place = first; place < end; place++) {
        flags[rows[place]] = true;
      }
    }
  }

  private void clear(int idCount, int size) {
    for (int i = 0; i < keyCount; i++) {
      starts[keys[i]] = 0;
      ends[keys[i]] = 0;
    }
    if (starts.length < idCount) {
      int length = Math.max(idCount, starts.length + starts.length / 2);
      starts = Arrays.copyOf(starts, length);
      ends = Arrays.copyOf(ends, length);
      keys = new int[length];
    }
    if (rows.length < size + TimeSearch.HOP) {
      rows = new int[size + size / 8 + TimeSearch.HOP];
      times = new long[rows.length];
    }
  }
}
