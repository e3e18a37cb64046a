package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import java.util.ArrayDeque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A limit with a bound that counts from the end. It holds only the rows that the bound reaches.
 *
 * @param start how many rows to skip or, if negative, how many of the last rows to start with
 * @param dropped how many of the last rows to leave out
 */
public record LimitFromEndOperator(Operator input, long start, long dropped) implements Operator {
  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(input.open(execution, range), execution, start, dropped);
  }

  /** Delays the input by as many rows as may turn out to be among the last. */
  private static final class Reader implements BatchReader {
    private final BatchReader input;
    private final MemoryPool.Reservation memory;
    private final long start;
    private final long dropped;
    private final ArrayDeque<Batch> held = new ArrayDeque<>();
    private final Footprint footprint;

    /** How many batches the footprint counts that have been let go since. */
    private int stale;

    private long released;
    private long read;
    private boolean ended;

    Reader(BatchReader input, Execution execution, long start, long dropped) {
      this.input = input;
      this.memory = execution.memory().reserve("LIMIT");
      this.footprint = new Footprint(execution);
      this.start = start;
      this.dropped = dropped;
    }

    @Override
    public @Nullable Batch next() {
      long delay = Math.max(dropped, -start);
      while (!ended || !held.isEmpty()) {
        if (!ended && (held.isEmpty() || read - released - held.getFirst().size() < delay)) {
          fill();
          continue;
        }
        Batch batch = held.removeFirst();
        if (++stale > held.size() / 4) {
          stale = 0;
          footprint.clear();
          held.forEach(footprint::count);
        }
        long from = Math.max(0, (start < 0 ? read + start : start) - released);
        long to = Math.min(batch.size(), read - dropped - released);
        released += batch.size();
        if (from < to) {
          return batch.slice((int) from, (int) to);
        }
      }
      return null;
    }

    private void fill() {
      Batch batch = input.next();
      if (batch == null) {
        ended = true;
        return;
      }
      held.addLast(footprint.keep(batch));
      read += batch.size();
      memory.resize(footprint.bytes(), footprint.inFlightBytes());
    }

    @Override
    public void close() {
      memory.close();
      input.close();
    }
  }
}
