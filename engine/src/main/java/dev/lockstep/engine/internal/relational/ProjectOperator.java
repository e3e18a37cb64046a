package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Summary;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.expression.ScalarExpression;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a list of expressions for each row.
 *
 * @param sources for each expression, the input column that it merely passes on, or -1
 */
public record ProjectOperator(Operator input, List<Expression> expressions, List<Integer> sources)
    implements Operator {
  @Override
  public List<Type> types() {
    return expressions.stream().map(Expression::type).toList();
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    Expression.Evaluator[] evaluators = new Expression.Evaluator[expressions.size()];
    for (int i = 0; i < evaluators.length; i++) {
      evaluators[i] = expressions.get(i).bind(execution);
    }
    boolean makesLongValues =
        IntStream.range(0, evaluators.length)
            .anyMatch(i -> sources.get(i) < 0 && mayBeLong(expressions.get(i).type()));
    if (makesLongValues) {
      return new Portions(input.open(execution, range), evaluators);
    }
    BatchReader rows =
        input instanceof FilterOperator filter
            ? filter.open(execution, range, this::reads)
            : input.open(execution, range);
    return Readers.map(rows, batch -> project(evaluators, batch));
  }

  private boolean reads(int column) {
    return expressions.stream()
        .anyMatch(expression -> ScalarExpression.mayRead(expression, column));
  }

  private static boolean mayBeLong(Type type) {
    return type.equals(Type.TEXT) || type.equals(Type.BINARY) || type.equals(Type.OTHER);
  }

  private static Batch project(Expression.Evaluator[] evaluators, Batch batch) {
    Vector[] columns = new Vector[evaluators.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = evaluators[i].evaluate(batch);
    }
    return new Batch(batch.size(), columns);
  }

  /** Computes fewer rows at a time where the values turn out long, which bounds a batch's bytes. */
  private static final class Portions implements BatchReader {
    private static final int FIRST_ROWS = 32;
    private static final int GROWTH = 16;
    private static final long MOST_BYTES = 2 << 20;

    private final BatchReader input;
    private final Expression.Evaluator[] evaluators;
    private Batch rows = new Batch(0);
    private int position;
    private long portion = FIRST_ROWS;

    Portions(BatchReader input, Expression.Evaluator[] evaluators) {
      this.input = input;
      this.evaluators = evaluators;
    }

    @Override
    public @Nullable Batch next() {
      if (position == rows.size()) {
        Batch next = input.next();
        if (next == null) {
          return null;
        }
        rows = next;
        position = 0;
      }
      int from = position;
      position += (int) Math.min(portion, rows.size() - from);
      Batch result = project(evaluators, rows.slice(from, position));
      long fitting = MOST_BYTES * result.size() / Math.max(1, result.bytes());
      portion = Math.max(1, Math.min(fitting, GROWTH * Math.min(portion, Integer.MAX_VALUE)));
      return result;
    }

    @Override
    public void close() {
      input.close();
    }
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    if (timeline == null) {
      return null;
    }
    int column = timeline.column() < 0 ? -1 : sources.indexOf(timeline.column());
    return timeline.rowByRow(column, !sources.contains(-1));
  }

  @Override
  public Operator hinted(Supplier<List<ColumnHint>> hints) {
    Supplier<List<ColumnHint>> passed =
        () ->
            hints.get().stream()
                .filter(hint -> sources.get(hint.column()) >= 0)
                .map(hint -> hint.at(sources.get(hint.column())))
                .toList();
    return new ProjectOperator(input.hinted(passed), expressions, sources);
  }

  @Override
  public Summary.@Nullable Split summarized(List<Summary> summaries) {
    if (sources.contains(-1)) {
      return null;
    }
    Summary.Split split =
        input.summarized(
            summaries.stream()
                .map(
                    summary ->
                        summary.column() < 0
                            ? summary
                            : new Summary(summary.kind(), sources.get(summary.column())))
                .toList());
    return split == null
        ? null
        : new Summary.Split(
            split.stated(), new ProjectOperator(split.rest(), expressions, sources));
  }
}
