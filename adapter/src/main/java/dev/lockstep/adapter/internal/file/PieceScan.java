package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads pieces of files one after another, while other threads decode the next few. The lead grows
 * as rows are taken, so that a query that wants few pays for few, and is bounded by the heap.
 */
final class PieceScan implements BatchReader {
  /** About what a column takes while it is decoded: one page packed and one unpacked. */
  static final long BYTES_PER_COLUMN = 2 << 20;

  /** A task stops after decoding this much, and another goes on when its turn has come. */
  private static final long BYTES_PER_TASK = BatchSizes.MOST_BYTES;

  /** Without other threads, batches are decoded as they are taken and so stay in the cache. */
  private final long bytesPerTask;

  private final List<Place> places;
  private final int[] columns;
  private final int batchSize;
  private final DecodeBuffers.Pool pool;
  private final OrderedTasks<Decoded> tasks;
  private final long mostTasks;
  private final Deque<DataFile.Handle> handles = new ArrayDeque<>();
  private Queue<Batch> ready = new ArrayDeque<>();
  private int started;
  private int finished;

  /** One piece of one file. */
  record Place(DataFile file, int piece) {}

  /** Some batches of a piece, and its reader if there may be more. */
  private record Decoded(Queue<Batch> batches, @Nullable BatchReader rest, DecodeBuffers buffers) {}

  /** Reads some pieces; those of one file must be together, and in ascending order. */
  PieceScan(
      List<Place> places,
      int[] columns,
      int batchSize,
      FileThreads threads,
      DecodeBuffers.Pool pool) {
    this.places = places;
    this.columns = columns;
    this.batchSize = batchSize;
    this.pool = pool;
    this.tasks = new OrderedTasks<>(threads);
    this.bytesPerTask = threads.count() > 1 ? BYTES_PER_TASK : 1;
    long taskBytes = BYTES_PER_TASK + columns.length * BYTES_PER_COLUMN;
    this.mostTasks = Math.max(1, Runtime.getRuntime().maxMemory() / 8 / taskBytes);
  }

  @Override
  public @Nullable Batch next() {
    while (ready.isEmpty() && finished < places.size()) {
      while (started < places.size()
          && tasks.size() < Math.min(mostTasks, finished + 1L)
          && !tasks.isFull()) {
        start();
      }
      Decoded decoded = tasks.take();
      ready = decoded.batches();
      BatchReader rest = decoded.rest();
      if (rest != null) {
        tasks.addFirst(() -> decode(rest, decoded.buffers()));
      } else if (isFirstOfItsFile(++finished)) {
        handles.removeFirst().close();
      }
    }
    return ready.poll();
  }

  private void start() {
    Place place = places.get(started);
    if (isFirstOfItsFile(started)) {
      handles.addLast(place.file().open(columns, batchSize));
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
        buffers.release();
        return new Decoded(batches, null, buffers);
      }
      batches.add(batch);
      // Even a batch without columns takes some room.
      bytes += batch.bytes() + 256;
    }
    return new Decoded(batches, rows, buffers);
  }

  @Override
  public void close() {
    finished = places.size();
    ready.clear();
    tasks.close();
    while (!handles.isEmpty()) {
      handles.removeFirst().close();
    }
  }
}
