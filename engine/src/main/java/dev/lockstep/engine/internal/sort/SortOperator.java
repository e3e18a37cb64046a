package dev.lockstep.engine.internal.sort;

import com.google.common.collect.Lists;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.ParallelReader;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.RowLimit;
import dev.lockstep.engine.internal.Timeline;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts stably, spilling if it must.
 *
 * @param limit how many of the first rows the consumer wants; more may be returned
 */
public record SortOperator(Operator input, List<SortKey> keys, RowLimit limit) implements Operator {
  private static final int TIME_RANGES = 256;

  /** Up to so many rows, each range picks its own best ones. */
  private static final int MOST_LEADERS = 1 << 15;

  public SortOperator(Operator input, List<SortKey> keys) {
    this(input, keys, RowLimit.NONE);
  }

  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    RowOrder order = new RowOrder(types(), keys);
    long wanted = Math.max(1, limit.end(execution));
    Timeline timeline = input.timeline();
    if (timeline == null
        || timeline.column() != keys.get(0).column()
        || (wanted == Long.MAX_VALUE && !timeline.resident())) {
      return Readers.lazy(
          () -> {
            Operator rows = wanted > MOST_LEADERS ? input : Leaders.of(input, order, wanted);
            return Sorter.sort(ParallelReader.open(rows, execution), execution, order, wanted);
          });
    }
    // Time ranges sort independently, so "the latest 10 rows" reads only the end of a table.
    List<TimeRange> ranges = timeline.ranges(TIME_RANGES);
    return Readers.concat(
        keys.get(0).descending() ? Lists.reverse(ranges) : ranges,
        part -> Sorter.sort(input.open(execution, part), execution, order, wanted));
  }

  /**
   * The best rows of each range, for one run. Equal rows keep their sequence, so that sorting these
   * gives what sorting all would.
   */
  private record Leaders(Operator input, RowOrder order, long wanted, SortThreshold threshold)
      implements Operator {
    static Leaders of(Operator input, RowOrder order, long wanted) {
      SortKey first = order.keys().get(0);
      SortThreshold threshold = new SortThreshold(first, order.types().get(first.column()));
      return new Leaders(input.hinted(() -> List.of(threshold.hint())), order, wanted, threshold);
    }

    @Override
    public List<Type> types() {
      return input.types();
    }

    @Override
    public @Nullable Timeline timeline() {
      Timeline timeline = input.timeline();
      return timeline == null ? null : timeline.derived(-1);
    }

    @Override
    public BatchReader open(Execution execution, TimeRange range) {
      return Sorter.sort(
          input.open(execution, range), execution, order, wanted, threshold::tighten);
    }
  }
}
