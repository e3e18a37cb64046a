package dev.lockstep.engine.internal;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Reads an operator's whole output in order, while workers compute the time ranges ahead. A worker
 * never waits for the consumer: it stops when its buffer is full or the consumer reaches its range,
 * and the consumer carries on with the same reader. So a forgotten result holds no thread.
 */
public final class ParallelReader implements BatchReader {
  private static final int RANGES_PER_THREAD = 4;
  private static final long MAX_BUFFER_BYTES = 16 << 20;

  /** A range is not begun ahead of its turn unless there is room for so much of it. */
  private static final long LEAST_BUFFER_BYTES = 2 << 20;

  private final Operator input;
  private final Execution fork;
  private final int workers;
  private final long bufferBytes;
  private final Iterator<TimeRange> ranges;

  /** The first is the one being consumed. */
  private final Deque<Part> parts = new ArrayDeque<>();

  private boolean closed;

  private ParallelReader(Operator input, Execution execution, List<TimeRange> ranges) {
    this.input = input;
    this.fork = execution.fork(execution.threads());
    this.workers = execution.threads() - 1;
    this.bufferBytes = Math.min(MAX_BUFFER_BYTES, execution.memory().limit() / 16 / workers);
    this.ranges = ranges.iterator();
  }

  /** Opens an operator, on several threads if it computes its rows and can be cut into ranges. */
  public static BatchReader open(Operator input, Execution execution) {
    Timeline timeline = input.timeline();
    if (timeline != null && !timeline.resident() && execution.threads() > 1) {
      List<TimeRange> ranges =
          timeline.ranges(Math.max(timeline.cheapParts(), RANGES_PER_THREAD * execution.threads()));
      if (ranges.size() > 1) {
        return new ParallelReader(input, execution, ranges);
      }
    }
    return input.open(execution, TimeRange.ALL);
  }

  @Override
  public @Nullable Batch next() {
    while (!closed && (!parts.isEmpty() || ranges.hasNext())) {
      if (parts.isEmpty()) {
        parts.add(new Part(ranges.next(), reserve()));
      }
      Part current = parts.getFirst();
      current.takeOver();
      startWorkers();
      Batch batch = current.next();
      if (batch != null) {
        return batch;
      }
      parts.removeFirst().close();
    }
    return null;
  }

  private void startWorkers() {
    int busy = 0;
    for (Part part : parts) {
      busy += part.task != null && !part.task.isDone() ? 1 : 0;
    }
    for (; busy < workers && parts.size() <= 2 * workers && ranges.hasNext(); busy++) {
      MemoryPool.Reservation memory = reserve();
      if (!memory.tryResize(LEAST_BUFFER_BYTES)) {
        return;
      }
      Part part = new Part(ranges.next(), memory);
      part.task = Workers.submit(part::readAhead);
      parts.add(part);
    }
  }

  private MemoryPool.Reservation reserve() {
    return fork.memory().reserveBuffers("Reading ahead");
  }

  @Override
  public void close() {
    closed = true;
    fork.cancel();
    for (Part part = parts.poll(); part != null; part = parts.poll()) {
      try (Part closing = part) {
        closing.takeOver();
      }
    }
  }

  /** One range, which belongs to its worker until it is taken over. */
  private final class Part implements AutoCloseable {
    private final MemoryPool.Reservation memory;
    private final BatchReader reader;
    private final Deque<Batch> buffer = new ArrayDeque<>();
    private @Nullable Future<Part> task;
    private volatile boolean wanted;

    /** Thrown after the rows before it, just as it would be on one thread. */
    private @Nullable RuntimeException failure;

    Part(TimeRange range, MemoryPool.Reservation memory) {
      this.memory = memory;
      reader = Readers.lazy(() -> input.open(fork, range));
    }

    Part readAhead() {
      try {
        Footprint footprint = new Footprint(fork);
        long bytes = 0;
        while (!wanted && bytes <= bufferBytes) {
          Batch batch = reader.next();
          if (batch == null) {
            break;
          }
          buffer.add(footprint.keep(batch));
          bytes = footprint.bytes() + (long) Long.BYTES * buffer.size();
          if (bytes > memory.bytes() && !memory.tryResize(bytes)) {
            memory.settle(bytes);
            break;
          }
        }
      } catch (RuntimeException e) {
        failure = e;
      }
      return this;
    }

    void takeOver() {
      Future<Part> running = task;
      if (running != null) {
        wanted = true;
        task = null;
        Workers.await(running);
      }
    }

    @Nullable Batch next() {
      fork.checkCancelled();
      if (!buffer.isEmpty()) {
        return buffer.remove();
      }
      memory.close();
      if (failure != null) {
        throw failure;
      }
      return reader.next();
    }

    @Override
    public void close() {
      try (memory) {
        buffer.clear();
        reader.close();
      }
    }
  }
}
