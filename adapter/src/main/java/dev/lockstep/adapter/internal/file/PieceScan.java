package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.Crew;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.adapter.internal.io.Scratch;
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
  private static final long BYTES_PER_TASK = 4 << 20;

  /** Without other threads, batches are decoded as they are taken and so stay in the cache. */
  private final long bytesPerTask;

  private final List<Place> places;
  private final int[] columns;
  private final int batchSize;
  private final Scratch.Pool pool;
  private final OrderedTasks<Decoded> tasks;
  private final long mostTasks;
  private final Deque<DataFile.Handle> handles = new ArrayDeque<>();
  private Queue<Batch> ready = new ArrayDeque<>();
  private int started;
  private int finished;

  /** One piece of one file. */
  record Place(DataFile file, int piece) {}

  /** Some batches of a piece, and its reader if there may be more. */
  private record Decoded(Queue<Batch> batches, @Nullable BatchReader rest, Scratch scratch) {}

  /** Reads some pieces; those of one file must be together, and in ascending order. */
  PieceScan(List<Place> places, int[] columns, int batchSize, Crew crew, Scratch.Pool pool) {
    this.places = places;
    this.columns = columns;
    this.batchSize = batchSize;
    this.pool = pool;
    this.tasks = new OrderedTasks<>(crew);
    this.bytesPerTask = crew.threads() > 1 ? BYTES_PER_TASK : 1;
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
        tasks.addFirst(() -> decode(rest, decoded.scratch()));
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
    Scratch scratch = pool.borrow();
    BatchReader rows = handles.getLast().read(place.piece(), scratch);
    tasks.add(() -> decode(rows, scratch));
  }

  private boolean isFirstOfItsFile(int index) {
    return index == 0
        || index == places.size()
        || !places.get(index).file().equals(places.get(index - 1).file());
  }

  private Decoded decode(BatchReader rows, Scratch scratch) {
    Queue<Batch> batches = new ArrayDeque<>();
    long bytes = 0;
    while (bytes < bytesPerTask) {
      Batch batch = rows.next();
      if (batch == null) {
        scratch.release();
        return new Decoded(batches, null, scratch);
      }
      batches.add(batch);
      // Even a batch without columns takes some room.
      bytes += batch.bytes() + 256;
    }
    return new Decoded(batches, rows, scratch);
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
