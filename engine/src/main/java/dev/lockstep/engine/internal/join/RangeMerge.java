package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.join.PickSearch.Direction;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The general merge, which serves every pick, window and condition. It alternates between two
 * things: {@link #match} gives the next driver rows their ranges in the probe window for as long as
 * the window can settle them, and {@link #advance} moves the window on.
 */
final class RangeMerge {
  private final JoinRun run;
  private final Pick pick;
  private final DriverRows driver;
  private final ProbeWindow window;
  private final ProbeLoader loader;
  private final @Nullable Consumer<Batch> unpicked;

  /** For each set of groups in turn, one search; or for INTERPOLATE, one back and one ahead. */
  private final List<PickSearch> searches = new ArrayList<>();

  private int[] ids = {};
  private long[] needs = {};
  private long[] ownNeeds = {};
  private int first;
  private int end;

  /** The row after the last that has been searched for, whether or not that settled it. */
  private int searchedEnd;

  private boolean driverEnded;
  private Blocked blocked = Blocked.NO;

  private enum Blocked {
    NO,
    ON_LATER_ROWS,
    ON_EARLIER_ROWS
  }

  /**
   * Creates the merge.
   *
   * @param notNullColumns probe columns for each of which to search again, ignoring its NULLs
   * @param unpicked if given, receives the probe rows that were not flagged as picked
   */
  RangeMerge(JoinRun run, List<Integer> notNullColumns, @Nullable Consumer<Batch> unpicked) {
    this.run = run;
    this.pick = run.join().pick();
    this.unpicked = unpicked;
    this.driver = new DriverRows(run);
    List<Integer> columns = new ArrayList<>(List.of(-1));
    columns.addAll(notNullColumns);
    this.window = new ProbeWindow(run, columns, unpicked);
    this.loader = new ProbeLoader(run, driver, window, unpicked);
    JoinSpec.Condition condition = run.join().condition();
    CandidateWalk walk =
        condition == null || pick.takesAll() ? null : new CandidateWalk(run, driver, condition);
    for (KeyGroups groups : window.groups()) {
      for (Direction direction : directions(pick)) {
        searches.add(new PickSearch(run, driver, groups, direction, walk));
      }
    }
  }

  DriverRows driver() {
    return driver;
  }

  ProbeWindow window() {
    return window;
  }

  List<PickSearch> searches() {
    return searches;
  }

  /** Returns the key ids of the matched driver rows. */
  int[] ids() {
    return ids;
  }

  /** Returns the first row of the driver's batch that the last {@link #match} settled. */
  int first() {
    return first;
  }

  /** Returns the row after the last that it settled. */
  int end() {
    return end;
  }

  /** Settles at least one more driver row, or returns false if it is time to {@link #advance}. */
  boolean match() {
    first = end;
    if (blocked != Blocked.NO || (first == driver.size() && !nextDriverBatch())) {
      return false;
    }
    int size = driver.size();
    boolean hasMore = !driver.allExcluded() && loader.hasMore();
    end = hasMore ? TimeSearch.firstFrom(needs, first, size, loader.horizon()) : size;
    blocked = end < size ? Blocked.ON_LATER_ROWS : Blocked.NO;
    searchedEnd = end;
    findIds();
    for (PickSearch search : searches) {
      search.find(ids, window.rows(), first, end);
    }
    if ((hasMore && pick.looksAhead()) || loader.start() > Long.MIN_VALUE) {
      stopAtUnsettledRow(hasMore);
    }
    return end > first;
  }

  /** Moves the window, which ends the life of all ranges. Returns false if nothing is left. */
  boolean advance() {
    if (driverEnded) {
      return unpicked != null && loader.releaseRest(unpicked);
    }
    if (blocked == Blocked.ON_EARLIER_ROWS) {
      loader.loadEarlier(end);
    } else {
      loader.loadLater(end, needs, this::waitingRows);
    }
    searches.forEach(PickSearch::rewind);
    blocked = Blocked.NO;
    return true;
  }

  private boolean nextDriverBatch() {
    first = 0;
    end = 0;
    driverEnded = driverEnded || !driver.next();
    if (driverEnded) {
      return false;
    }
    if (ids.length < driver.size()) {
      ids = new int[driver.size()];
    }
    needs = needs();
    return true;
  }

  /** Returns for each driver row, ascending, the time up to which it needs every probe row. */
  private long[] needs() {
    long[] high = driver.high();
    boolean prevailing = pick.kind() == Pick.Kind.PREVAILING;
    boolean stopsEarly = pick.looksAhead() && run.join().window() != null;
    if (!prevailing && !stopsEarly && run.window().highAscends()) {
      return high;
    }
    if (ownNeeds.length < driver.size()) {
      ownNeeds = new long[driver.size()];
    }
    long[] anchors = driver.anchors();
    long most = Long.MIN_VALUE;
    for (int row = 0; row < driver.size(); row++) {
      long need = stopsEarly ? Math.min(anchors[row], high[row]) : high[row];
      need = prevailing ? Math.max(anchors[row], need) : need;
      most = driver.isExcluded(row) ? most : Math.max(most, need);
      ownNeeds[row] = most;
    }
    return ownNeeds;
  }

  private void findIds() {
    window.keys().find(driver.keys(), first, end, ids);
    if (driver.anyExcluded()) {
      for (int row = first; row < end; row++) {
        ids[row] |= driver.isExcluded(row) ? KeyTable.ABSENT : 0;
      }
    }
  }

  /** Stops before the first row whose matches depend on probe rows that have not been read. */
  private void stopAtUnsettledRow(boolean hasMore) {
    long start = loader.start();
    long horizon = hasMore ? floor(loader.horizon()) : 0;
    for (PickSearch search : searches) {
      for (int row = first; row < end; row++) {
        if (driver.isExcluded(row)) {
          continue;
        }
        if (start > Long.MIN_VALUE && search.wantsEarlier(row, start)) {
          blocked = Blocked.ON_EARLIER_ROWS;
          end = row;
        } else if (hasMore && search.wantsLater(row, horizon) && waits(search, row)) {
          blocked = Blocked.ON_LATER_ROWS;
          end = row;
        }
      }
    }
  }

  /** Returns whether a row may want later rows of its own key than the window has. */
  private boolean waits(PickSearch search, int row) {
    long horizon = loader.horizonOf(row);
    return (horizon < Long.MAX_VALUE || horizon == loader.horizon())
        && driver.high()[row] >= horizon
        && search.wantsLater(row, floor(horizon));
  }

  private int[] waitingRows() {
    return IntStream.range(end, searchedEnd)
        .filter(row -> !driver.isExcluded(row))
        .filter(row -> searches.stream().anyMatch(search -> waits(search, row)))
        .toArray();
  }

  private long floor(long time) {
    TimeGrid grid = run.tieGrid();
    return grid == null ? time : grid.floor(time);
  }

  private static List<Direction> directions(Pick pick) {
    return switch (pick.kind()) {
      case EARLIEST -> List.of(pick.takesAll() ? Direction.NONE : Direction.FROM_START);
      case LATEST, SPLICE -> List.of(Direction.FROM_END);
      case NEAREST -> List.of(Direction.BOTH_WAYS_FROM_ANCHOR);
      case INTERPOLATE -> List.of(Direction.BACK_FROM_ANCHOR, Direction.AHEAD_FROM_ANCHOR);
      case PREVAILING -> List.of(Direction.BACK_FROM_START);
    };
  }
}
