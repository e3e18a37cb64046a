package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Footprint;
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
  /** Keys that have left the window are forgotten once they take so much, and most of the table. */
  private static final long MOST_STALE_BYTES = 32 << 20;

  private static final int MAX_ROWS = 1 << 30;

  /** A larger window does not stay in the cache, so a second buffer is not worth its memory. */
  private static final int MAX_REUSED_ROWS = 1 << 18;

  /** What a row takes in the arrays of ids, places and grouped times. */
  private static final int INDEX_BYTES_PER_ROW = 20;

  private final JoinRun run;
  private final long staleBytes;
  private final List<KeyGroups> groups = new ArrayList<>();
  private final @Nullable Consumer<Batch> unpicked;
  private final MemoryPool.Reservation memory;
  private final List<Piece> pieces = new ArrayList<>();
  private KeyTable keys;
  private Batch rows;
  private int[] ids = {};
  private boolean[] picked = {};
  private int nextSize;
  private final Footprint footprint;

  /** How many of the last rows are {@link DistantRows}, which no step retains. */
  private int distantSize;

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
    this.staleBytes = Math.min(MOST_STALE_BYTES, run.execution().memory().limit() / 32);
    this.unpicked = unpicked;
    this.memory = run.reserve();
    this.footprint = new Footprint(run.execution());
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

  long bytes() {
    return memory.bytes();
  }

  /** Returns whether there is room for as many rows again as have been retained and added. */
  boolean canDouble() {
    long doubled = 2 * nextBytes() + keys.bytes();
    return doubled <= footprint.inFlightBytes()
        || memory.tryResize(Math.max(memory.bytes(), 3 * doubled / 2));
  }

  private long nextBytes() {
    return footprint.bytesWithCopy() + 2L * INDEX_BYTES_PER_ROW * nextSize;
  }

  private void reserve(long bytes) {
    memory.resize(bytes, 2 * footprint.inFlightBytes());
  }

  /**
   * Begins the next step with the rows from {@code wholeFrom} on, and before them with the rows
   * from {@code floor} on that are among the last few of their key.
   */
  void retain(long floor, long wholeFrom, int perKey, boolean withTies) {
    int size = rows.size() - distantSize;
    int first = TimeSearch.firstFrom(times(), 0, size, floor);
    int whole = TimeSearch.firstFrom(times(), first, size, wholeFrom);
    if (whole == first && unpicked == null) {
      add(rows, first, size);
      return;
    }
    boolean[] kept = new boolean[rows.size()];
    if (whole > first) {
      groups.forEach(grouped -> grouped.flagLatest(wholeFrom, perKey, withTies, kept));
      Arrays.fill(kept, 0, first, false);
    }
    Arrays.fill(kept, whole, size, true);
    select(kept, first);
  }

  /** Keeps the flagged rows, of which none lies before {@code first}. */
  private void select(boolean[] kept, int first) {
    int size = rows.size() - distantSize;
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
    pieces.add(new Piece(footprint.keep(batch, to - from), from, to));
    nextSize += to - from;
    if (nextSize > MAX_ROWS) {
      throw new LockstepException(
          Code.LIMIT, "The join must hold over " + MAX_ROWS + " rows at once; narrow its window");
    }
    reserve(Math.max(memory.bytes(), nextBytes()));
  }

  /** Ends a step with rows that lie beyond those which have been read. */
  void index(Batch distant) {
    add(distant, 0, distant.size());
    index();
    distantSize = distant.size();
  }

  /** Makes the rows that were retained and added the window's rows. */
  void index() {
    RowBuffer next = spare;
    spare = buffer;
    buffer = next;
    rows = buffer.combine(pieces, nextSize);
    pieces.clear();
    int size = rows.size();
    long bytes = footprint.bytes() + (long) INDEX_BYTES_PER_ROW * size;
    footprint.clear();
    nextSize = 0;
    distantSize = 0;
    if (ids.length <= size) {
      ids = new int[size + size / 4 + 1];
    }
    if (unpicked != null && picked.length < size) {
      picked = Arrays.copyOf(picked, ids.length);
    }
    if (size > MAX_REUSED_ROWS) {
      spare = new RowBuffer(run.probeTypes());
    }
    boolean mostlyStale = keys.size() > 4L * size && keys.bytes() > Math.max(bytes, staleBytes);
    if (mostlyStale || !memory.tryResize(bytes + 2 * keys.bytes())) {
      keys = run.newKeyTable();
    }
    Batch keyColumns = run.probeKeys(rows);
    int step = Math.max(run.execution().batchSize(), size / 16);
    for (int from = 0; from < size; from += step) {
      run.execution().checkCancelled();
      int to = Math.min(size, from + step);
      // Rows that have repeated their keys so far are taken to go on doing so.
      reserve(bytes + keys.bytes() + keys.growthBytes(Math.min(keys.size(), to - from)));
      keys.add(keyColumns, from, to, ids);
      reserve(bytes + keys.bytes());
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
    reserve(bytes + keys.bytes());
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
