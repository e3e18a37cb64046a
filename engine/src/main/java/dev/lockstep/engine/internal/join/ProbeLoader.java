package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.TimeRange;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Moves a {@link ProbeWindow} along the probe: it decides which rows stay, which are read and which
 * are passed over. A step reads at least as many rows as it keeps, so that regrouping the kept ones
 * adds no more than a constant factor however wide the window is.
 */
final class ProbeLoader {
  /** A step reads no more batches than this unless it must, to stay in the processor's cache. */
  private static final int STEP_BATCHES = 16;

  /** Nor does it read more bytes than this, or than this share of the memory limit. */
  private static final long STEP_BYTES = 16 << 20;

  private static final int STEPS_IN_LIMIT = 32;

  /** About what the window's index takes for a row, if its key is new. */
  private static final int INDEX_BYTES_PER_ROW = 48;

  /** Beyond a window of this many batches it pays to find out which keys come again at all. */
  private static final int LONG_WAIT_BATCHES = 32;

  private final JoinRun run;
  private final Pick pick;
  private final DriverRows driver;
  private final ProbeWindow window;
  private final @Nullable Consumer<Batch> unpicked;

  /** Whether only each key's last few rows before a driver row's origin can ever be picked. */
  private final boolean keepsLatestOnly;

  /** Whether rows in no driver row's window can be passed over. */
  private final boolean skips;

  private final long stepBytes;
  private long oldRowsToKeep;
  private @Nullable ProbeHistory history;
  private @Nullable LastKeyTimes future;
  private @Nullable DistantRows distant;
  private @Nullable TimedRows stream;

  /** The next run of overlapping windows: its times, and the driver row after it. */
  private long runStart;

  private long runEnd;
  private int afterRun;
  private int[] wanted = {};

  ProbeLoader(
      JoinRun run, DriverRows driver, ProbeWindow window, @Nullable Consumer<Batch> unpicked) {
    this.run = run;
    this.pick = run.join().pick();
    this.driver = driver;
    this.window = window;
    this.unpicked = unpicked;
    boolean ascends = run.window().lowAscends() && run.window().highAscends();
    boolean originAscends =
        pick.kind() == Pick.Kind.PREVAILING
            ? run.window().lowAscends()
            : run.window().highAscends();
    this.keepsLatestOnly = pick.looksBack() && originAscends && run.join().condition() == null;
    int batchSize = run.execution().batchSize();
    this.stepBytes = Math.min(STEP_BYTES, run.execution().memory().limit() / STEPS_IN_LIMIT);
    this.oldRowsToKeep = batchSize;
    this.skips = ascends && unpicked == null && pick.kind() != Pick.Kind.PREVAILING;
  }

  /** Returns whether some rows have not been read. */
  boolean hasMore() {
    return stream == null || stream.hasRow();
  }

  /** Returns the time of the first row that has not been read. */
  long horizon() {
    return stream == null ? Long.MIN_VALUE : stream.time();
  }

  /**
   * Returns the time of the first row with a driver row's key that may be missing from the window,
   * or the largest long if none is.
   */
  long horizonOf(int row) {
    boolean waitsLong = window.rows().size() > LONG_WAIT_BATCHES * run.execution().batchSize();
    if (future == null && waitsLong && run.window().high() == null && run.canReadProbeAgain()) {
      future = new LastKeyTimes(run, new TimeRange(horizon(), Long.MAX_VALUE));
    }
    if (future != null && !future.mayHaveKey(driver, row, horizon())) {
      return Long.MAX_VALUE;
    }
    return distant == null ? horizon() : Math.max(horizon(), distant.completeBefore(driver, row));
  }

  /** Returns the time before which rows have not been read. */
  long start() {
    return history == null ? Long.MIN_VALUE : history.start();
  }

  /**
   * Takes a step for the driver rows from {@code row} on.
   *
   * @param needs for each driver row, ascending, the time up to which it needs every probe row
   * @param waiting lists the driver rows that have every probe row they need, but wait for a match
   */
  void loadLater(int row, long[] needs, Supplier<int[]> waiting) {
    TimedRows rows = stream == null ? open(row) : stream;
    long wholeFrom = retain(window, row, hopefulFloor(row));
    if (rows.hasRow()
        && needs[row] < horizon()
        && run.canReadProbeAgain()
        && !window.canDouble()
        && lookAhead(rows, waiting)) {
      index(rows);
      return;
    }
    int kept = window.nextSize();
    int batchSize = run.execution().batchSize();
    int most = kept + Math.max(kept, stepRows(rows));
    int least = Math.max(2 * kept, kept + 1);
    long lastNeed = needs[driver.size() - 1];
    startRun(row);
    while (rows.hasRow() && rows.time() <= lastNeed) {
      if (window.nextSize() >= most && (rows.time() > needs[row] || rows.time() < wholeFrom)) {
        break;
      }
      int end = TimeSearch.firstAfter(rows.times(), rows.row(), rows.batch().size(), lastNeed);
      if (skips) {
        addWanted(rows, end);
      } else {
        window.add(rows.batch(), rows.row(), end);
      }
      rows.moveTo(end);
    }
    if (pick.looksAhead() && window.nextSize() < most) {
      least = Math.max(least, window.nextSize() + batchSize);
    }
    while (window.nextSize() < least && rows.hasRow()) {
      int missing = least - window.nextSize();
      int end = rows.row() + Math.min(missing, rows.batch().size() - rows.row());
      window.add(rows.batch(), rows.row(), end);
      rows.moveTo(end);
    }
    index(rows);
  }

  private int stepRows(TimedRows rows) {
    int batchSize = run.execution().batchSize();
    long rowBytes = rows.hasRow() ? rows.batch().bytes() / rows.batch().size() : 0;
    long affordable = stepBytes / (rowBytes + INDEX_BYTES_PER_ROW);
    return (int) Math.max(batchSize, Math.min((long) STEP_BATCHES * batchSize, affordable));
  }

  /** Learns of the waiting rows' keys without moving the window; returns false if it cannot. */
  private boolean lookAhead(TimedRows rows, Supplier<int[]> waiting) {
    int[] waitingRows = waiting.get();
    if (waitingRows.length == 0) {
      return false;
    }
    if (future == null) {
      future = new LastKeyTimes(run, new TimeRange(horizon(), driver.lastProbeTime()));
      return true;
    }
    if (unpicked != null) {
      return false;
    }

    if (distant == null) {
      distant = new DistantRows(run);
    }
    finishTime(rows);
    if (rows.hasRow()) {
      distant.fetch(driver, waitingRows, rows.time());
    }
    return true;
  }

  /** Ends a step. Distant rows begin at the horizon, so no row of that time may have been read. */
  private void index(TimedRows rows) {
    if (distant != null) {
      finishTime(rows);
    }
    if (distant != null && rows.hasRow()) {
      window.index(distant.from(rows.time()));
    } else {
      window.index();
    }
  }

  /** Reads the remaining rows with the time of the last one read. */
  private void finishTime(TimedRows rows) {
    long time = rows.lastTimeRead();
    while (rows.hasRow() && rows.time() == time) {
      int end = TimeSearch.firstAfter(rows.times(), rows.row(), rows.batch().size(), time);
      window.add(rows.batch(), rows.row(), end);
      rows.moveTo(end);
    }
  }

  /** Puts before the window's rows those of an earlier range that the driver's row may want. */
  void loadEarlier(int row) {
    if (history == null) {
      return;
    }
    TimedRows rows = history.extend(floor(row));
    List<Integer> columns = window.groups().stream().map(KeyGroups::notNullColumn).toList();
    ProbeWindow earlier = new ProbeWindow(run, columns, null);
    while (rows.hasRow()) {
      int least = 2 * earlier.nextSize() + stepRows(rows);
      while (earlier.nextSize() < least && rows.hasRow()) {
        earlier.add(rows.batch(), 0, rows.batch().size());
        rows.moveTo(rows.batch().size());
      }
      earlier.index();
      retain(earlier, row, floor(row));
    }
    earlier.drain().forEach(batch -> window.add(batch, 0, batch.size()));
    retain(window, row, floor(row));
    index(history.present());
    oldRowsToKeep = Math.max(oldRowsToKeep, window.rows().size());
  }

  /** Hands on some of the rows that nobody picked, once the driver has ended; false when done. */
  boolean releaseRest(Consumer<Batch> receiver) {
    if (stream == null) {
      stream = run.readProbe(TimeRange.ALL, unpicked);
    }
    if (window.rows().size() > 0) {
      window.releaseAll();
      return true;
    }
    if (!stream.hasRow()) {
      return false;
    }
    receiver.accept(stream.batch().slice(stream.row(), stream.batch().size()));
    stream.moveTo(stream.batch().size());
    return true;
  }

  private TimedRows open(int firstRow) {
    if (unpicked != null) {
      stream = run.readProbe(TimeRange.ALL, unpicked);
    } else {
      int row = firstRow;
      while (row < driver.size() - 1 && driver.isExcluded(row)) {
        row++;
      }
      history = new ProbeHistory(run, floor(row), origin(row), driver.lastProbeTime());
      stream = history.present();
    }
    return stream;
  }

  /**
   * Keeps what the driver rows from {@code row} on may want, of the rows from the floor on. Returns
   * the time from which that is every row.
   */
  private long retain(ProbeWindow rows, int row, long floor) {
    boolean prevailing = pick.kind() == Pick.Kind.PREVAILING;
    long wholeFrom = floor;
    if (keepsLatestOnly) {
      wholeFrom = prevailing ? driver.low()[row] : LongMath.saturatedAdd(origin(row), 1);
    }
    rows.retain(floor, wholeFrom, prevailing ? 1 : pick.limit(), pick.withTies());
    return Math.max(floor, wholeFrom);
  }

  /**
   * Returns the time before which to drop rows. Under a condition, or if windows can move back, any
   * old row may still be wanted. Old rows then go all the same if they can be read again, and each
   * time that they have to be, more are kept.
   */
  private long hopefulFloor(int row) {
    long floor = floor(row);
    int size = window.rows().size();
    if (keepsLatestOnly || history == null || size <= 2 * oldRowsToKeep || !history.canExtend()) {
      return floor;
    }
    long[] times = window.times();
    int old = TimeSearch.firstFrom(times, 0, size, origin(row));
    if (old <= 2 * oldRowsToKeep || times[old - (int) oldRowsToKeep] <= floor) {
      return floor;
    }
    return history.forgetBefore(times[old - (int) oldRowsToKeep]);
  }

  /** Returns the earliest time that the driver rows from {@code row} on can want. */
  private long floor(int row) {
    boolean bounded = run.window().lowAscends() && pick.kind() != Pick.Kind.PREVAILING;
    return bounded ? driver.low()[row] : Long.MIN_VALUE;
  }

  /** Returns the time at which the search of a driver row begins. */
  private long origin(int row) {
    return switch (pick.kind()) {
      case EARLIEST -> driver.low()[row];
      case LATEST -> driver.high()[row];
      case PREVAILING -> driver.anchors()[row];
      default -> Math.min(driver.anchors()[row], driver.high()[row]);
    };
  }

  private void startRun(int row) {
    long[] low = driver.low();
    long[] high = driver.high();
    int last = row;
    while (last + 1 < driver.size() && low[last + 1] <= high[last]) {
      last++;
    }
    runStart = low[row];
    runEnd = high[last];
    afterRun = last + 1;
  }

  /** Adds the rows of the stream's batch, up to {@code end}, that lie in some row's window. */
  private void addWanted(TimedRows rows, int end) {
    long[] times = rows.times();
    int place = rows.row();
    if (runStart <= times[place] && times[end - 1] <= runEnd) {
      window.add(rows.batch(), place, end);
      return;
    }
    if (wanted.length < end) {
      wanted = new int[rows.batch().size()];
    }
    int count = 0;
    while (true) {
      place = TimeSearch.firstFrom(times, place, end, runStart);
      for (; place < end && times[place] <= runEnd; place++) {
        wanted[count++] = place;
      }
      if (place == end || afterRun == driver.size()) {
        break;
      }
      startRun(afterRun);
    }
    window.add(rows.batch().gather(wanted, count), 0, count);
  }
}
