package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Keeps the rows for which a condition is true. */
public record FilterOperator(Operator input, Expression condition) implements Operator {
  @Override
  public List<Type> types() {
    return input.types();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    return open(execution, range, column -> true);
  }

  /** Does the same for a consumer that reads only some columns. The others have no values. */
  BatchReader open(Execution execution, TimeRange range, IntPredicate isRead) {
    BitSet unread = new BitSet();
    IntStream.range(0, types().size()).filter(isRead.negate()).forEach(unread::set);
    Selection selection = new Selection(condition.bind(execution), unread);
    return Readers.map(input.open(execution, range), selection);
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    return timeline == null ? null : timeline.rowByRow(timeline.column(), false);
  }

  @Override
  public Operator hinted(Supplier<List<ColumnHint>> hints) {
    return new FilterOperator(input.hinted(hints), condition);
  }

  /** Filters one batch after another. */
  private static final class Selection implements Function<Batch, @Nullable Batch> {
    private static final long[] NO_VALUES = {};

    private final Expression.Evaluator condition;
    private final BitSet unread;
    private int[] rows = {};

    Selection(Expression.Evaluator condition, BitSet unread) {
      this.unread = unread;
      this.condition = condition;
    }

    @Override
    public @Nullable Batch apply(Batch batch) {
      if (rows.length < batch.size()) {
        rows = new int[batch.size()];
      }
      int count = condition.select(batch, rows);
      if (count == 0) {
        return null;
      }
      if (count == batch.size()) {
        return batch;
      }
      Vector[] columns = new Vector[batch.width()];
      for (int i = 0; i < columns.length; i++) {
        columns[i] =
            unread.get(i)
                ? new LongVector(NO_VALUES, null, count)
                : batch.column(i).gather(rows, count);
      }
      return new Batch(count, columns);
    }
  }
}
