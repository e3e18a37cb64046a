package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.MemoryPool;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads pieces of files one after another, while other threads decode the next few. The lead grows
 * as rows are taken, so that a query that wants few pays for few, and is bounded by the memory
 * budget.
 */
final class PieceScan implements BatchReader {

  /** A task stops after decoding this much, and another goes on when its turn has come. */
  private static final long BYTES_PER_TASK = BatchSizes.MOST_BYTES;

  /** Without other threads, batches are decoded as they are taken and so stay in the cache. */
  private final long bytesPerTask;

  private final List<Place> places;
  private final int[] columns;
  private final List<ValueFilter> filters;
  private final int batchSize;
  private final DecodeBuffers.Pool pool;
  private final OrderedTasks<Decoded> tasks;

  /** For the piece that is being read, and for those that are decoded ahead of it. */
  private final MemoryPool.Reservation current;

  private final MemoryPool.Reservation ahead;
  private final Deque<DataFile.Handle> handles = new ArrayDeque<>();
  private Queue<Batch> ready = new ArrayDeque<>();

  /** The most that a task has taken, which no file can tell in advance where there is text. */
  private long largestTask;

  private int started;
  private int finished;
  private boolean closed;

  /**
   * One piece of one file.
   *
   * @param inRange whether all its rows are known to be in the range of times that is needed
   */
  record Place(DataFile file, int piece, boolean inRange) {
    long rows() {
      return file.rows(piece);
    }
  }

  /**
   * Some batches of a piece, its reader if there may be more, and what the task was found to take.
   */
  private record Decoded(
      Queue<Batch> batches, @Nullable BatchReader rest, DecodeBuffers buffers, long bytes) {}

  /** Reads some pieces; those of one file must be together, and in ascending order. */
  PieceScan(
      List<Place> places,
      int[] columns,
      List<ValueFilter> filters,
      int batchSize,
      FileThreads threads,
      DecodeBuffers.Pool pool,
      MemoryPool memory) {
    this.places = places;
    this.columns = columns;
    this.filters = filters;
    this.batchSize = batchSize;
    this.pool = pool;
    this.tasks = new OrderedTasks<>(threads);
    boolean saves = memory.isContested();
    if (saves) {
      pool.keepDictionariesSmall();
    }
    this.bytesPerTask = threads.count() > 1 && !saves ? BYTES_PER_TASK : 1;
    this.current = memory.reserveBuffers("Reading a file");
    this.ahead = memory.reserveBuffers("Reading a file");
    pool.enter();
  }

  @Override
  public @Nullable Batch next() {
    while (ready.isEmpty() && finished < places.size()) {
      while (started < places.size() && tasks.size() <= finished && !tasks.isFull() && reserve()) {
        start();
      }
      Decoded decoded = tasks.take();
      ready = decoded.batches();
      noteSize(decoded.bytes());
      BatchReader rest = decoded.rest();
      if (rest != null) {
        tasks.addFirst(() -> decode(rest, decoded.buffers()));
      } else if (isFirstOfItsFile(++finished)) {
        handles.removeFirst().close();
      }
    }
    if (ready.isEmpty()) {
      close();
    }
    return ready.poll();
  }

  /**
   * Reserves for the next piece, which can wait unless it is the only one. Buffers are used again.
   */
  private boolean reserve() {
    Place place = places.get(started);
    long working = place.file().workingBytes(place.piece(), columns);
    long bytes = Math.max(largestTask, working + Math.min(bytesPerTask, 4 * working));
    if (tasks.size() == 0) {
      current.resize(Math.max(current.bytes(), bytes));
      return true;
    }
    return ahead.tryResize(Math.max(ahead.bytes(), tasks.size() * bytes));
  }

  /** Takes the tasks under way to be as large as one that has been measured. */
  private void noteSize(long bytes) {
    largestTask = Math.max(largestTask, bytes);
    current.settle(Math.max(current.bytes(), largestTask));
    ahead.settle(Math.max(ahead.bytes(), tasks.size() * largestTask));
  }

  private void start() {
    Place place = places.get(started);
    if (isFirstOfItsFile(started)) {
      handles.addLast(place.file().open(columns, batchSize, filters));
    }
    started++;
    DecodeBuffers buffers = pool.borrow();
    BatchReader rows = handles.getLast().read(place.piece(), buffers);
    tasks.add(() -> decode(rows, buffers));
  }

  private boolean isFirstOfItsFile(int index) {
    return index == 0
        || index == places.size()
        || !places.get(index).file().equals(places.get(index - 1).file());
  }

  private Decoded decode(BatchReader rows, DecodeBuffers buffers) {
    Queue<Batch> batches = new ArrayDeque<>();
    long bytes = 0;
    while (bytes < bytesPerTask) {
      Batch batch = rows.next();
      if (batch == null) {
        long size = bytes + buffers.size();
        buffers.release();
        return new Decoded(batches, null, buffers, size);
      }
      batches.add(batch);
      // Even a batch without columns takes some room.
      bytes += batch.bytes() + 256;
    }
    // The next task of this piece runs while these batches are read.
    return new Decoded(batches, rows, buffers, 2 * bytes + buffers.size());
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    finished = places.size();
    ready.clear();
    tasks.close();
    current.close();
    ahead.close();
    pool.leave();
    while (!handles.isEmpty()) {
      handles.removeFirst().close();
    }
  }
}
