package dev.lockstep.engine.internal.window;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.ParallelReader;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import org.jspecify.annotations.Nullable;

/** One run of a {@link FillOperator}. */
final class FillReader extends SlicingReader {
  private final FillOperator fill;
  private final TimeRange range;
  private final BatchReader input;
  private final MemoryPool.Reservation memory;
  private @Nullable FillPoints points;

  /** An end of the range that is an end of all time stands for that of the rows. */
  FillReader(Execution execution, FillOperator fill, TimeRange range) {
    super(execution);
    this.fill = fill;
    this.range = range;
    if (isBounded()) {
      checkSize(fill.intervals().grid(execution, range.first()), range, 1);
    }
    this.input = ParallelReader.open(fill.input(), execution);
    this.memory = execution.memory().reserve("FILL");
  }

  private boolean isBounded() {
    return range.first() != Long.MIN_VALUE && range.last() != Long.MAX_VALUE;
  }

  @Override
  @Nullable Batch produce() {
    if (points == null) {
      points = load();
    }
    return points == null ? null : points.next(execution.batchSize());
  }

  private @Nullable FillPoints load() {
    FillInput rows = new FillInput(fill.input().types(), fill.keyCount());
    WindowGrid knownGrid = isBounded() ? fill.intervals().grid(execution, range.first()) : null;
    for (Batch batch = input.next(); batch != null; batch = input.next()) {
      execution.checkCancelled();
      rows.add(RowSelection.whereNotNull(batch, fill.keyCount(), new int[batch.size()]));
      if (knownGrid != null) {
        checkSize(knownGrid, range, rows.keys().size());
        if (fill.options().contains(FillOperator.Option.ROWS_LIE_ANYWHERE)) {
          rows.thin(knownGrid, range, execution.batchSize());
        }
      }
      memory.resizeGrowing(rows.bytes(), 0);
    }
    FillInput.Sorted sorted = rows.sort();
    int size = sorted.rows().size();
    boolean forced = fill.options().contains(FillOperator.Option.FORCED) && fill.keyCount() == 0;
    if (size == 0 && !(forced && isBounded())) {
      return null;
    }
    LongSummaryStatistics times = Arrays.stream(sorted.times(), 0, size).summaryStatistics();
    WindowGrid grid = fill.intervals().grid(execution, size == 0 ? range.first() : times.getMin());
    long first =
        range.first() == Long.MIN_VALUE ? grid.lastAt(times.getMin()) : grid.firstAt(range.first());
    long last = grid.lastAt(range.last() == Long.MAX_VALUE ? times.getMax() : range.last());
    checkSize(first, last, rows.keys().size());
    return new FillPoints(execution, fill, rows.keys(), sorted, grid, first, last);
  }

  private static void checkSize(WindowGrid grid, TimeRange range, int partitions) {
    checkSize(grid.firstAt(range.first()), grid.lastAt(range.last()), partitions);
  }

  private static void checkSize(long firstWindow, long lastWindow, int partitions) {
    long count = LongMath.saturatedAdd(LongMath.saturatedSubtract(lastWindow, firstWindow), 1);
    if (LongMath.saturatedMultiply(count, Math.max(1, partitions)) > FillOperator.MAX_ROWS) {
      throw new LockstepException(
          Code.LIMIT,
          "FILL would make "
              + count
              + (partitions > 1
                  ? " rows for each of " + partitions + " or more partitions"
                  : " rows")
              + ", and the limit is 10 million in all; narrow the time range or lengthen the step");
    }
  }

  @Override
  public void close() {
    memory.close();
    input.close();
  }
}
