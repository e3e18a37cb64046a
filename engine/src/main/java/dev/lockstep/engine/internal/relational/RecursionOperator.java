package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * WITH RECURSIVE: returns the seed's rows, and then runs the step on the rows of the round before
 * until a round gives none.
 *
 * @param name the name by which a {@link WorkTable} in the step finds the previous round
 * @param all whether a row that was returned before counts again
 */
public record RecursionOperator(Operator seed, Operator step, String name, boolean all)
    implements Operator {
  /** Reads the previous round of the enclosing recursion with the given name. */
  public record WorkTable(List<Type> types, String name) implements Operator {
    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      return BatchReader.of(((Round) Objects.requireNonNull(execution.binding(name))).batches());
    }
  }

  private record Round(List<Batch> batches) {}

  @Override
  public List<Type> types() {
    return seed.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(execution);
  }

  /** The rounds of one run. */
  private final class Reader implements BatchReader {
    private final Execution execution;
    private final MemoryPool.Reservation memory;
    private final KeyTable seen = new KeyTable(types());
    private BatchReader current;
    private List<Batch> round = new ArrayList<>();
    private final Footprint footprint;
    private long previousBytes;

    Reader(Execution execution) {
      this.execution = execution;
      this.footprint = new Footprint(execution);
      this.memory = execution.memory().reserve("The recursive query " + name);
      this.current = seed.open(execution, TimeRange.ALL);
    }

    @Override
    public @Nullable Batch next() {
      while (true) {
        execution.checkCancelled();
        Batch batch = current.next();
        if (batch != null) {
          Batch rows = all ? batch : unseen(batch);
          if (rows.size() > 0) {
            round.add(footprint.keep(rows));
            long seenBytes = all ? 0 : seen.bytes() + seen.growthBytes(rows.size());
            memory.resize(previousBytes + footprint.bytes() + seenBytes, footprint.inFlightBytes());
            return rows;
          }
        } else if (round.isEmpty()) {
          return null;
        } else {
          current.close();
          current =
              step.open(execution.withBindings(Map.of(name, new Round(round))), TimeRange.ALL);
          round = new ArrayList<>();
          previousBytes = footprint.bytes();
          footprint.clear();
        }
      }
    }

    private Batch unseen(Batch batch) {
      int[] rows = new int[batch.size()];
      int[] ids = new int[batch.size()];
      int known = seen.size();
      seen.add(batch, ids);
      int count = 0;
      for (int row = 0; row < ids.length; row++) {
        if (ids[row] == known + count) {
          rows[count++] = row;
        }
      }
      return batch.gather(rows, count);
    }

    @Override
    public void close() {
      try (memory) {
        current.close();
      }
    }
  }
}
