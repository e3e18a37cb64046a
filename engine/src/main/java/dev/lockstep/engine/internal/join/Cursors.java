package dev.lockstep.engine.internal.join;

/**
 * Turns one time of each driver row into a place among its key's rows in some {@link KeyGroups}.
 */
final class Cursors {
  private final KeyGroups groups;
  private final boolean ascending;
  private int[] places = {};
  private boolean stale = true;

  /** If the times ascend, each key's search resumes where its last one ended. */
  Cursors(KeyGroups groups, boolean ascending) {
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
    long[] grouped = groups.times();
    int[] starts = ascending ? places : groups.starts();
    int[] ends = groups.ends();
    for (int row = from; row < to; row++) {
      int id = ids[row];
      int place = 0;
      if (id >= 0 && ends[id] > 0) {
        place =
            after
                ? Times.firstAfter(grouped, starts[id], ends[id], times[row])
                : Times.firstFrom(grouped, starts[id], ends[id], times[row]);
        if (ascending) {
          starts[id] = place;
        }
      }
      result[row] = place;
    }
  }
}
