package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.join.RowBuffer.Piece;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.time.TimeGrid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The probe rows that driver rows may still want, as one batch in time order and grouped by key. It
 * moves on in steps: {@link #retain} some rows, {@link #add} others, then {@link #index}.
 */
final class ProbeWindow {
  /** Keys that have left the window are forgotten once there are this many. */
  private static final int MAX_STALE_KEYS = 1 << 21;

  private static final int MAX_ROWS = 1 << 30;

  /** A larger window does not stay in the cache, so a second buffer is not worth its memory. */
  private static final int MAX_REUSED_ROWS = 1 << 18;

  /** What a row takes in the arrays of ids, places and grouped times. */
  private static final int INDEX_BYTES_PER_ROW = 20;

  private final JoinRun run;
  private final List<KeyGroups> groups = new ArrayList<>();
  private final @Nullable Consumer<Batch> unpicked;
  private final MemoryPool.Reservation memory;
  private final List<Piece> pieces = new ArrayList<>();
  private KeyTable keys;
  private Batch rows;
  private int[] ids = {};
  private boolean[] picked = {};
  private int nextSize;
  private long nextBytes;

  /** The rows are in one buffer, and the next step's go to the other. */
  private RowBuffer buffer;

  private RowBuffer spare;

  /**
   * Creates an empty window.
   *
   * @param notNullColumns for each set of groups, what to give {@link KeyGroups}
   * @param unpicked if given, receives the rows that leave without having been {@link #picked}
   */
  ProbeWindow(JoinRun run, List<Integer> notNullColumns, @Nullable Consumer<Batch> unpicked) {
    this.run = run;
    this.unpicked = unpicked;
    this.memory = run.reserve();
    this.keys = run.newKeyTable();
    this.buffer = new RowBuffer(run.probeTypes());
    this.spare = new RowBuffer(run.probeTypes());
    this.rows = buffer.combine(List.of(), 0);
    notNullColumns.forEach(column -> groups.add(new KeyGroups(column)));
  }

  Batch rows() {
    return rows;
  }

  long[] times() {
    return TimeSearch.of(rows, run.window().probe().column());
  }

  KeyTable keys() {
    return keys;
  }

  List<KeyGroups> groups() {
    return groups;
  }

  /** Returns a flag for each row, which the reader sets once it has returned the row. */
  boolean[] picked() {
    return picked;
  }

  /** Returns how many rows have been retained and added since the last {@link #index}. */
  int nextSize() {
    return nextSize;
  }

  /**
   * Begins the next step with the rows from {@code wholeFrom} on, and before them with the rows
   * from {@code floor} on that are among the last few of their key.
   */
  void retain(long floor, long wholeFrom, int perKey, boolean withTies) {
    int size = rows.size();
    int first = TimeSearch.firstFrom(times(), 0, size, floor);
    int whole = TimeSearch.firstFrom(times(), first, size, wholeFrom);
    if (whole == first && unpicked == null) {
      add(rows, first, size);
      return;
    }
    boolean[] kept = new boolean[size];
    if (whole > first) {
      groups.forEach(grouped -> grouped.flagLatest(wholeFrom, perKey, withTies, kept));
      Arrays.fill(kept, 0, first, false);
    }
    Arrays.fill(kept, whole, size, true);
    select(kept, first);
  }

  /** Keeps the flagged rows, of which none lies before {@code first}. */
  private void select(boolean[] kept, int first) {
    int size = rows.size();
    int[] selected = ids;
    int count = 0;
    if (unpicked != null) {
      for (int row = 0; row < size; row++) {
        selected[count] = row;
        count += kept[row] || picked[row] ? 0 : 1;
      }
      unpicked.accept(rows.gather(selected, count));
      count = 0;
    }
    for (int row = first; row < size; row++) {
      selected[count] = row;
      count += kept[row] ? 1 : 0;
    }
    if (unpicked != null) {
      for (int i = 0; i < count; i++) {
        picked[i] = picked[selected[i]];
      }
      Arrays.fill(picked, count, picked.length, false);
    }
    add(rows.gather(selected, count), 0, count);
  }

  /** Lets go of every row. */
  void releaseAll() {
    select(new boolean[rows.size()], rows.size());
    index();
  }

  /** Appends the rows of a batch from {@code from} up to, but without, {@code to}. */
  void add(Batch batch, int from, int to) {
    if (from == to) {
      return;
    }
    pieces.add(new Piece(batch, from, to));
    nextSize += to - from;
    if (nextSize > MAX_ROWS) {
      throw new LockstepException(
          Code.LIMIT, "The join must hold over " + MAX_ROWS + " rows at once; narrow its window");
    }
    nextBytes += (batch.bytes() / batch.size() + INDEX_BYTES_PER_ROW) * (to - from);
    memory.resize(2 * nextBytes);
  }

  /** Makes the rows that were retained and added the window's rows. */
  void index() {
    RowBuffer next = spare;
    spare = buffer;
    buffer = next;
    rows = buffer.combine(pieces, nextSize);
    pieces.clear();
    int size = rows.size();
    long bytes = nextBytes;
    nextSize = 0;
    nextBytes = 0;
    if (ids.length <= size) {
      ids = new int[size + size / 4 + 1];
    }
    if (unpicked != null && picked.length < size) {
      picked = Arrays.copyOf(picked, ids.length);
    }
    if (size > MAX_REUSED_ROWS) {
      spare = new RowBuffer(run.probeTypes());
    }
    if (keys.size() - size > MAX_STALE_KEYS || !memory.tryResize(bytes + keys.bytes())) {
      keys = run.newKeyTable();
    }
    Batch keyColumns = run.probeKeys(rows);
    int step = Math.max(run.execution().batchSize(), size / 16);
    for (int from = 0; from < size; from += step) {
      run.execution().checkCancelled();
      keys.add(keyColumns, from, Math.min(size, from + step), ids);
      memory.resize(bytes + keys.bytes());
    }
    long[] times = times();
    TimeGrid grid = run.tieGrid();
    if (grid != null) {
      times = new long[size];
      grid.floor(times(), times, size);
    }
    for (KeyGroups grouped : groups) {
      int column = grouped.notNullColumn();
      boolean[] nulls = column < 0 ? null : rows.column(column).nulls();
      grouped.build(nulls == null ? ids : idsWithout(nulls), keys.size(), times, size);
      bytes += column < 0 ? 0 : grouped.bytes();
    }
    memory.resize(bytes + keys.bytes());
  }

  private int[] idsWithout(boolean[] leftOut) {
    int[] remaining = new int[rows.size()];
    for (int row = 0; row < remaining.length; row++) {
      remaining[row] = leftOut[row] ? KeyTable.ABSENT : ids[row];
    }
    return remaining;
  }

  /** Ends the window's life, and returns the rows that were retained and added. */
  List<Batch> drain() {
    memory.close();
    return pieces.stream().map(piece -> piece.batch().slice(piece.from(), piece.to())).toList();
  }
}
