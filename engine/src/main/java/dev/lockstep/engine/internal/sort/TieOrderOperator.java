package dev.lockstep.engine.internal.sort;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Orders the rows within each run of one time, and holds only one such run.
 *
 * @param time a column of longs that ascends and is never NULL
 * @param keys by which the rows of a run are sorted, stably
 * @param reversed whether each run is turned round before that
 */
public record TieOrderOperator(Operator input, int time, List<SortKey> keys, boolean reversed)
    implements Operator {
  private static final int WORK_BYTES_PER_ROW = 40;

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    return timeline == null || timeline.column() != time ? null : timeline.derived(time);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    MemoryPool.Reservation memory = execution.memory().reserve("The rows of one time");
    BatchReader rows = input.open(execution, range);
    Iterator<Batch> runs = new WholeRuns(rows, execution, memory);
    BatchReader ordered =
        Readers.concat(() -> runs, batch -> Readers.slices(execution, ordered(batch, execution)));
    return Readers.onClose(Readers.onClose(ordered, rows::close), memory::close);
  }

  private long[] times(Batch rows) {
    return ((LongVector) rows.column(time)).values();
  }

  private Batch ordered(Batch rows, Execution execution) {
    long[] times = times(rows);
    int firstTie = 1;
    while (firstTie < rows.size() && times[firstTie] != times[firstTie - 1]) {
      firstTie++;
    }
    if (firstTie == rows.size()) {
      return rows;
    }
    Batch turned = reversed ? rows.gather(reversedRuns(times, rows.size()), rows.size()) : rows;
    if (keys.isEmpty()) {
      return turned;
    }
    List<SortKey> order = Stream.concat(Stream.of(SortKey.ascending(time)), keys.stream()).toList();
    int[] sorted = new RowOrder(types(), order).sort(turned, execution::checkCancelled);
    return turned.gather(sorted, rows.size());
  }

  private static int[] reversedRuns(long[] times, int size) {
    int[] order = new int[size];
    for (int start = 0, end = 1; start < size; start = end++) {
      while (end < size && times[end] == times[start]) {
        end++;
      }
      for (int row = start; row < end; row++) {
        order[row] = start + end - 1 - row;
      }
    }
    return order;
  }

  /** Gives the input in batches that cut no run. */
  private final class WholeRuns extends AbstractIterator<Batch> {
    private final BatchReader rows;
    private final MemoryPool.Reservation memory;
    private final Footprint footprint;
    private final List<Batch> held = new ArrayList<>();
    private long heldRows;
    private long lastTime;
    private boolean ended;

    WholeRuns(BatchReader rows, Execution execution, MemoryPool.Reservation memory) {
      this.rows = rows;
      this.memory = memory;
      this.footprint = new Footprint(execution);
    }

    @Override
    protected @Nullable Batch computeNext() {
      while (!ended) {
        Batch batch = rows.next();
        if (batch == null) {
          ended = true;
          break;
        }
        long[] times = times(batch);
        int cut = held.isEmpty() ? batch.size() : 0;
        while (cut < batch.size() && times[cut] == lastTime) {
          cut++;
        }
        if (cut > 0) {
          hold(batch.slice(0, cut));
        }
        if (cut < batch.size()) {
          Batch whole = take();
          hold(batch.slice(cut, batch.size()));
          return whole;
        }
      }
      return held.isEmpty() ? endOfData() : take();
    }

    private void hold(Batch batch) {
      held.add(batch);
      heldRows += batch.size();
      lastTime = times(batch)[batch.size() - 1];
      if (held.size() > 2) {
        footprint.count(batch);
        memory.resize(
            footprint.bytesWithCopy() + WORK_BYTES_PER_ROW * heldRows, footprint.inFlightBytes());
      }
    }

    private Batch take() {
      Batch whole = Readers.combine(types(), held);
      held.clear();
      heldRows = 0;
      footprint.clear();
      return whole;
    }
  }
}
