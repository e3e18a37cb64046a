package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Applies a pick to the rows of some {@link KeyGroups}. Each driver row gets a range of places, and
 * its matches are the rows in that range that satisfy the join's condition.
 */
final class PickSearch {
  /** Where in the window a search begins, and which way it goes. */
  enum Direction {
    /** It takes the whole window. */
    NONE,
    FROM_START,
    FROM_END,
    BOTH_WAYS_FROM_ANCHOR,
    BACK_FROM_ANCHOR,
    AHEAD_FROM_ANCHOR,
    /** It takes the whole window, and goes back from its start. */
    BACK_FROM_START
  }

  private final DriverRows driver;
  private final KeyGroups groups;
  private final Direction direction;
  private final int limit;
  private final boolean withTies;
  private final @Nullable CandidateWalk walk;
  private final CandidateRanges candidates;
  private final KeyCursors lowCursors;
  private final KeyCursors highCursors;
  private final KeyCursors anchorCursors;
  private int[] from = {};
  private int[] to = {};
  private int[] found = {};
  private int[] windowStarts = {};
  private int[] windowEnds = {};

  PickSearch(
      JoinRun run,
      DriverRows driver,
      KeyGroups groups,
      Direction direction,
      @Nullable CandidateWalk walk) {
    boolean prevailing = direction == Direction.BACK_FROM_START;
    this.driver = driver;
    this.groups = groups;
    this.direction = direction;
    this.limit = prevailing ? 1 : run.join().pick().limit();
    this.withTies = run.join().pick().withTies();
    this.walk = walk;
    this.candidates = new CandidateRanges(driver, groups);
    this.lowCursors = new KeyCursors(groups, run.window().lowAscends());
    this.highCursors = new KeyCursors(groups, run.window().highAscends());
    this.anchorCursors = new KeyCursors(groups, !prevailing || run.window().lowAscends());
  }

  KeyGroups groups() {
    return groups;
  }

  /** Returns the first place of each driver row's range. */
  int[] from() {
    return from;
  }

  /** Returns the place after each driver row's range. */
  int[] to() {
    return to;
  }

  /** Returns whether a range may still hold rows that fail the condition. */
  boolean leavesFailingRows() {
    return limit > 1 || withTies || direction == Direction.BACK_FROM_START;
  }

  /** Notes that the groups have been rebuilt. */
  void rewind() {
    lowCursors.rewind();
    highCursors.rewind();
    anchorCursors.rewind();
  }

  /** Finds the ranges of the driver rows from {@code first} up to, but without, {@code end}. */
  void find(int[] ids, Batch probe, int first, int end) {
    makeRoom();
    int[] starts = direction == Direction.NONE ? from : candidates.first;
    int[] ends = direction == Direction.NONE ? to : candidates.end;
    lowCursors.seek(ids, driver.low(), false, first, end, starts);
    highCursors.seek(ids, driver.high(), true, first, end, ends);
    for (int row = first; row < end; row++) {
      ends[row] = Math.max(starts[row], ends[row]);
    }
    if (direction == Direction.NONE) {
      return;
    }
    placeOrigins(ids, first, end);
    if (walk == null) {
      takeNearest(first, end);
    } else {
      Arrays.fill(found, first, end, 0);
      Arrays.fill(from, first, end, 0);
      Arrays.fill(to, first, end, 0);
      walk.walk(this, candidates, probe, first, end);
    }
    if (direction == Direction.BACK_FROM_START) {
      for (int row = first; row < end; row++) {
        from[row] = found[row] > 0 ? Math.min(from[row], windowStarts[row]) : windowStarts[row];
        to[row] = windowEnds[row];
      }
    } else if (withTies) {
      addTies(first, end);
    }
  }

  boolean hasEnough(int row) {
    return found[row] == limit;
  }

  /** Takes the candidate at a place, unless the row has enough. They come nearest first. */
  void offer(int row, int place) {
    if (found[row] < limit) {
      from[row] = found[row] == 0 ? place : Math.min(from[row], place);
      to[row] = Math.max(to[row], place + 1);
      found[row]++;
    }
  }

  /** Returns whether probe rows at or after a time could change a row's matches. */
  boolean wantsLater(int row, long time) {
    if (driver.high()[row] < time) {
      return false;
    }
    return switch (direction) {
      case NONE, FROM_END, BACK_FROM_ANCHOR, BACK_FROM_START -> false;
      case FROM_START, AHEAD_FROM_ANCHOR ->
          !hasEnough(row) || (withTies && groups.times()[to[row] - 1] >= time);
      case BOTH_WAYS_FROM_ANCHOR -> !hasEnough(row) || isAsNear(row, time, farthest(row));
    };
  }

  /** Returns whether probe rows before a time could change a row's matches. */
  boolean wantsEarlier(int row, long time) {
    return switch (direction) {
      case AHEAD_FROM_ANCHOR -> false;
      case NONE, FROM_START -> driver.low()[row] < time;
      case BACK_FROM_START -> !hasEnough(row);
      case FROM_END, BACK_FROM_ANCHOR ->
          driver.low()[row] < time
              && (!hasEnough(row) || (withTies && groups.times()[from[row]] < time));
      case BOTH_WAYS_FROM_ANCHOR ->
          driver.low()[row] < time && (!hasEnough(row) || isAsNear(row, time - 1, farthest(row)));
    };
  }

  /** Sets where each row starts to go through its candidates, and drops those behind it. */
  private void placeOrigins(int[] ids, int first, int end) {
    int count = end - first;
    int[] origins = candidates.left;
    if (direction == Direction.FROM_START || direction == Direction.FROM_END) {
      int[] source = direction == Direction.FROM_START ? candidates.first : candidates.end;
      System.arraycopy(source, first, origins, first, count);
    } else {
      anchorCursors.seek(ids, driver.anchors(), true, first, end, origins);
    }
    if (direction == Direction.BACK_FROM_START) {
      System.arraycopy(candidates.first, first, windowStarts, first, count);
      System.arraycopy(candidates.end, first, windowEnds, first, count);
      for (int row = first; row < end; row++) {
        candidates.first[row] = ids[row] < 0 ? 0 : groups.starts()[ids[row]];
        candidates.end[row] = origins[row];
      }
    }
    for (int row = first; row < end; row++) {
      origins[row] = Math.min(Math.max(origins[row], candidates.first[row]), candidates.end[row]);
    }
    System.arraycopy(origins, first, candidates.right, first, count);
    if (direction == Direction.BACK_FROM_ANCHOR) {
      System.arraycopy(origins, first, candidates.end, first, count);
    } else if (direction == Direction.AHEAD_FROM_ANCHOR) {
      System.arraycopy(origins, first, candidates.first, first, count);
    }
  }

  private void takeNearest(int first, int end) {
    int[] left = candidates.left;
    int[] right = candidates.right;
    for (int row = first; row < end; row++) {
      if (direction == Direction.BOTH_WAYS_FROM_ANCHOR) {
        while (right[row] - left[row] < limit && candidates.hasNext(row)) {
          candidates.next(row);
        }
        from[row] = left[row];
        to[row] = right[row];
      } else {
        from[row] = left[row] - Math.min(limit, left[row] - candidates.first[row]);
        to[row] = right[row] + Math.min(limit, candidates.end[row] - right[row]);
      }
      found[row] = to[row] - from[row];
    }
  }

  private void addTies(int first, int end) {
    long[] times = groups.times();
    for (int row = first; row < end; row++) {
      if (!hasEnough(row)) {
        continue;
      }
      long farthest = farthest(row);
      while (from[row] > candidates.first[row] && isAsNear(row, times[from[row] - 1], farthest)) {
        from[row]--;
      }
      while (to[row] < candidates.end[row] && isAsNear(row, times[to[row]], farthest)) {
        to[row]++;
      }
    }
  }

  /** Returns the time of the match that was picked last. */
  private long farthest(int row) {
    long oldest = groups.times()[from[row]];
    long newest = groups.times()[to[row] - 1];
    return isAsNear(row, oldest, newest) ? newest : oldest;
  }

  private boolean isAsNear(int row, long time, long other) {
    if (direction == Direction.BOTH_WAYS_FROM_ANCHOR) {
      return candidates.compareDistance(row, time, other) <= 0;
    }
    return direction == Direction.FROM_START ? time <= other : time >= other;
  }

  private void makeRoom() {
    int size = driver.size();
    if (from.length < size) {
      from = new int[size];
      to = new int[size];
      if (direction != Direction.NONE) {
        found = new int[size];
        candidates.makeRoom(size);
      }
      if (direction == Direction.BACK_FROM_START) {
        windowStarts = new int[size];
        windowEnds = new int[size];
      }
    }
  }
}
