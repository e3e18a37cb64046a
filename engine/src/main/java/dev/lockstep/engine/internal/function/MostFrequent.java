package dev.lockstep.engine.internal.function;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import java.nio.ByteBuffer;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * MODE: the first argument, from the first row with the most frequent value of the last argument.
 * Of values that are equally frequent, the one that appeared first wins.
 */
public final class MostFrequent extends StateAccumulator<Map<Object, MostFrequent.Tally>> {
  private static final int BYTES_PER_VALUE = 120;

  /** How often a value came, and what came with it. */
  protected static final class Tally {
    private final @Nullable Object result;
    private long count;

    private Tally(@Nullable Object result) {
      this.result = result;
    }
  }

  private MostFrequent(Type result) {
    super(result);
  }

  public static AggregateFunction of(Type result) {
    return new AggregateFunction(result, () -> new MostFrequent(result), false);
  }

  @Override
  protected Map<Object, Tally> newState() {
    return new LinkedHashMap<>();
  }

  @Override
  protected void addRow(Map<Object, Tally> tallies, Batch rows, int row) {
    Object value = rows.column(rows.width() - 1).get(row);
    if (value instanceof byte[] bytes) {
      value = ByteBuffer.wrap(bytes);
    } else if (value instanceof Double number) {
      value = number + 0.0;
    }
    if (value != null) {
      tallies.computeIfAbsent(value, unseen -> new Tally(rows.column(0).get(row))).count++;
    }
  }

  @Override
  protected void mergeState(Map<Object, Tally> tallies, Map<Object, Tally> later) {
    later.forEach(
        (value, tally) ->
            tallies.computeIfAbsent(value, unseen -> new Tally(tally.result)).count += tally.count);
  }

  @Override
  protected void result(Map<Object, Tally> tallies, VectorBuilder output) {
    Tally best = new Tally(null);
    for (Tally tally : tallies.values()) {
      best = tally.count > best.count ? tally : best;
    }
    output.add(best.result);
  }

  @Override
  protected long bytesOf(Map<Object, Tally> tallies) {
    return (tallies.size() + 1L) * BYTES_PER_VALUE;
  }
}
