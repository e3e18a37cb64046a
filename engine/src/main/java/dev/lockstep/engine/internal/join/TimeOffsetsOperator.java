package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Repeats each row once for every offset, adding the offset and the row's time moved by it. The
 * input ascends by its time, and the output by the moved time, so that it can drive a time join.
 *
 * @param offsets at least one, in ticks of the time column; they do not descend
 */
public record TimeOffsetsOperator(Operator input, int timeColumn, List<Long> offsets)
    implements Operator {
  @Override
  public List<Type> types() {
    List<Type> types = new ArrayList<>(input.types());
    types.add(Type.BIGINT);
    types.add(types.get(timeColumn));
    return types;
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    return timeline == null || timeline.column() != timeColumn
        ? null
        : timeline.derived(input.types().size() + 1);
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    if (range.isEmpty()) {
      return Readers.EMPTY;
    }
    long first = range.first();
    long last = range.last();
    TimeRange source =
        new TimeRange(
            first == Long.MIN_VALUE
                ? first
                : LongMath.saturatedSubtract(first, offsets.get(offsets.size() - 1)),
            last == Long.MAX_VALUE ? last : LongMath.saturatedSubtract(last, offsets.get(0)));
    return new TimeOffsetsReader(this, input.open(execution, source), execution, range);
  }
}
