package dev.lockstep.engine.internal.relational;

import com.google.common.collect.ImmutableList;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Runs its right input for each row of its left, with some of that row's values as parameters, and
 * pairs the row with the results. Small results are remembered for rows with the same values.
 *
 * @param bindings for each parameter's index, the left column that gives its value
 * @param outer whether a row without results is kept, with NULLs
 */
public record CorrelateOperator(
    Operator left, Operator right, Map<Integer, Integer> bindings, boolean outer)
    implements Operator {
  private static final long MAX_CACHE_BYTES = 32 << 20;
  private static final int BYTES_PER_ENTRY = 256;

  @Override
  public List<Type> types() {
    return ImmutableList.<Type>builder().addAll(left.types()).addAll(right.types()).build();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return new Reader(left.open(execution, range), execution);
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = left.timeline();
    return timeline == null ? null : timeline.derived(timeline.column());
  }

  /** The pairs of one run. */
  private final class Reader implements BatchReader {
    private final BatchReader input;
    private final Execution execution;
    private final BatchBuilder output = new BatchBuilder(types(), 16);
    private final int rightWidth = right.types().size();
    private final Map<List<@Nullable Object>, List<Batch>> cache = new HashMap<>();
    private final Footprint cached;
    private final MemoryPool.Reservation memory;
    private long keyBytes;
    private Batch rows = new Batch(0);
    private int row = -1;
    private BatchReader results = Readers.EMPTY;
    private Batch result = new Batch(0);
    private int resultRow;
    private boolean needsPadding;

    Reader(BatchReader input, Execution execution) {
      this.input = input;
      this.execution = execution;
      this.cached = new Footprint(execution);
      this.memory = execution.memory().reserve("The subquery");
    }

    @Override
    public @Nullable Batch next() {
      while (output.size() < execution.batchSize()) {
        if (resultRow < result.size()) {
          addPair(resultRow++);
          continue;
        }
        Batch more = results.next();
        if (more != null) {
          result = more;
          resultRow = 0;
        } else if (needsPadding) {
          addPair(-1);
        } else if (!startNextRow()) {
          break;
        }
      }
      return output.size() == 0 ? null : output.build();
    }

    private void addPair(int match) {
      for (int column = 0; column < rows.width(); column++) {
        output.column(column).addFrom(rows.column(column), row);
      }
      for (int column = 0; column < rightWidth; column++) {
        if (match < 0) {
          output.column(rows.width() + column).addNull();
        } else {
          output.column(rows.width() + column).addFrom(result.column(column), match);
        }
      }
      output.endRow();
      needsPadding = false;
    }

    private boolean startNextRow() {
      results.close();
      results = Readers.EMPTY;
      if (row + 1 == rows.size()) {
        Batch more = input.next();
        if (more == null) {
          return false;
        }
        rows = more;
        row = -1;
      }
      row++;
      execution.checkCancelled();
      Map<Object, @Nullable Object> parameters = new HashMap<>();
      List<@Nullable Object> key = new ArrayList<>();
      bindings.forEach(
          (parameter, column) -> {
            Object value = rows.column(column).get(row);
            parameters.put(parameter, value);
            key.add(value);
          });
      List<Batch> known = cache.get(key);
      if (known != null) {
        results = BatchReader.of(known);
      } else {
        run(parameters, key);
      }
      needsPadding = outer;
      return true;
    }

    private void run(Map<Object, @Nullable Object> parameters, List<@Nullable Object> key) {
      BatchReader all = right.open(execution.withBindings(parameters), TimeRange.ALL);
      results = all;
      Batch first = all.next();
      Batch second = first == null ? null : all.next();
      if (first != null && second != null) {
        List<BatchReader> parts = List.of(BatchReader.of(List.of(first, second)), all);
        results = Readers.onClose(Readers.concat(parts, part -> part), all::close);
        return;
      }
      all.close();
      List<Batch> whole = first == null ? List.of() : List.of(cached.keep(first));
      results = BatchReader.of(whole);
      keyBytes += BYTES_PER_ENTRY;
      for (Object value : key) {
        keyBytes += value instanceof String text ? text.length() : 0;
      }
      cache.put(key, whole);
      long bytes = keyBytes + cached.bytes();
      if (bytes > Math.min(MAX_CACHE_BYTES, execution.memory().limit() / 16)
          || !memory.tryResize(bytes)) {
        cache.clear();
        cached.clear();
        keyBytes = 0;
        memory.close();
      }
    }

    @Override
    public void close() {
      try (input;
          memory) {
        results.close();
      }
    }
  }
}
