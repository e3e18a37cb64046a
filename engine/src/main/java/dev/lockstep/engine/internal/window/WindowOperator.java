package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates the windows of each partition of an input that ascends by time, holding only the open
 * windows. A row without a time is in no window. The output has the keys, the window's start, end
 * and length in ticks, and then the aggregates; each partition's windows come in order.
 */
public final class WindowOperator implements Operator {
  /** Overlapping windows of a function that keeps its values each hold a copy of them. */
  private static final int MOST_COPIED_WINDOWS = 8;

  private final Operator input;
  private final List<Integer> keys;
  private final int timeColumn;
  private final Windowing windowing;
  private final List<Aggregation> aggregations;
  private final boolean inStep;

  public WindowOperator(
      Operator input,
      List<Integer> keys,
      int timeColumn,
      Windowing windowing,
      List<Aggregation> aggregations) {
    this.input = input;
    this.keys = List.copyOf(keys);
    this.timeColumn = timeColumn;
    this.windowing = windowing;
    this.aggregations = List.copyOf(aggregations);
    this.inStep =
        windowing instanceof Windowing.ByTime byTime
            && !byTime.intervals().overlap()
            && !looksPastEdges(aggregations, timeColumn);
  }

  /**
   * Returns whether a window's values depend on the rows next to it. If not, adjoining intervals
   * come out in order of their start across all partitions.
   */
  public static boolean looksPastEdges(List<Aggregation> aggregations, int timeColumn) {
    return aggregations.stream().anyMatch(call -> WindowSlots.looksPastEdges(call, timeColumn));
  }

  @Override
  public List<Type> types() {
    return WindowLayout.types(
        keyTypes(),
        input.types().get(timeColumn),
        aggregations.stream().map(Aggregation::type).toList());
  }

  private List<Type> keyTypes() {
    return keys.stream().map(input.types()::get).toList();
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline below = input.timeline();
    return below != null && below.column() == timeColumn && inStep && !intervals().startAtFirstRow()
        ? below.derived(keys.size())
        : null;
  }

  private boolean overlaps() {
    return windowing instanceof Windowing.ByCount count
        ? count.step() < count.size()
        : windowing instanceof Windowing.ByTime && intervals().overlap();
  }

  private boolean mergesCheaply() {
    return aggregations.stream().allMatch(Aggregation::slides);
  }

  private Intervals intervals() {
    return ((Windowing.ByTime) windowing).intervals();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    TimeRange rows = range.isAll() ? range : rowsOfWindowsStartingIn(range, execution);
    if (rows.isEmpty()) {
      return Readers.EMPTY;
    }
    int borderTime = windowing instanceof Windowing.ByTime ? timeColumn : -1;
    int mostWindows = overlaps() && !mergesCheaply() ? MOST_COPIED_WINDOWS : execution.batchSize();
    WindowSlots slots = new WindowSlots(aggregations, input.types(), borderTime, mostWindows);
    KeyTable keyTable = new KeyTable(keyTypes());
    return new WindowReader(
        execution,
        timeline() == null ? ParallelReader.open(input, execution) : input.open(execution, rows),
        keys,
        keyTable,
        timeColumn,
        slots,
        firstTime -> windower(slots, execution, firstTime));
  }

  private TimeRange rowsOfWindowsStartingIn(TimeRange range, Execution execution) {
    if (range.isEmpty()) {
      return range;
    }
    WindowGrid grid = intervals().grid(execution, range.first());
    long first =
        range.first() == Long.MIN_VALUE ? range.first() : grid.end(grid.lastAt(range.first() - 1));
    long end = range.last() == Long.MAX_VALUE ? range.last() : grid.end(grid.lastAt(range.last()));
    return new TimeRange(first, end == Long.MAX_VALUE ? end : end - 1);
  }

  private Windower windower(WindowSlots slots, Execution execution, long firstTime) {
    if (windowing instanceof Windowing.BySession session) {
      return new SessionWindower(slots, session);
    }
    if (windowing instanceof Windowing.ByEvent events) {
      return new EventWindower(slots, events);
    }
    if (windowing instanceof Windowing.ByState state) {
      return new StateWindower(slots, state, input.types());
    }
    WindowGrid grid =
        windowing instanceof Windowing.ByCount count
            ? new WindowGrid.Rows(count.size(), count.step())
            : intervals().grid(execution, firstTime);
    return inStep
        ? new TumblingWindower(slots, grid)
        : new SlidingWindower(slots, grid, mergesCheaply());
  }
}
