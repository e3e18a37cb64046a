package dev.lockstep.engine.internal.join;

/**
 * Turns one time of each driver row into a place among its key's rows in some {@link KeyGroups}.
 */
final class KeyCursors {
  /** Times nearer to zero than this can be compared by subtracting them. */
  private static final long MAX_MAGNITUDE = (1L << 62) - 2;

  private final KeyGroups groups;
  private final boolean ascending;
  private int[] places = {};
  private boolean stale = true;

  /** If the times ascend, each key's search resumes where its last one ended. */
  KeyCursors(KeyGroups groups, boolean ascending) {
    this.groups = groups;
    this.ascending = ascending;
  }

  /** Notes that the groups have been rebuilt. */
  void rewind() {
    stale = true;
  }

  /**
   * Writes, for the driver rows in {@code [from, to)}, the first place with at least the row's
   * time, or with a later one if {@code after} is set. A row whose key has no rows gets 0.
   */
  void seek(int[] ids, long[] times, boolean after, int from, int to, int[] result) {
    if (stale && ascending) {
      places = groups.rewind(places);
      stale = false;
    }
    boolean narrow = groups.firstTime() > -MAX_MAGNITUDE && groups.lastTime() < MAX_MAGNITUDE;
    if (ascending && narrow) {
      resume(ids, times, after ? 1 : 0, from, to, result);
      return;
    }
    for (int row = from; row < to; row++) {
      int id = ids[row];
      int start = id < 0 ? 0 : groups.starts()[id];
      int end = id < 0 ? 0 : groups.ends()[id];
      result[row] =
          after
              ? TimeSearch.firstAfter(groups.times(), start, end, times[row])
              : TimeSearch.firstFrom(groups.times(), start, end, times[row]);
    }
  }

  private void resume(int[] ids, long[] times, int step, int from, int to, int[] result) {
    long[] grouped = groups.times();
    int[] ends = groups.ends();
    int[] cursors = places;
    long least = groups.firstTime() - 1;
    long most = groups.lastTime() + 1;
    boolean sparse = groups.size() < (to - from) / 2;
    for (int row = from; row < to; row++) {
      int id = ids[row];
      int place = 0;
      if (id >= 0) {
        long time = Math.min(Math.max(times[row], least), most) + step;
        int start = Math.min(cursors[id], ends[id]);
        place =
            sparse
                ? TimeSearch.firstFromNear(grouped, start, ends[id], time)
                : TimeSearch.firstFromPadded(grouped, start, ends[id], time);
        cursors[id] = place;
      }
      result[row] = place;
    }
  }
}
