package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import java.util.List;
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
    return Readers.map(input.open(execution, range), batch -> project(evaluators, batch));
  }

  private static Batch project(Expression.Evaluator[] evaluators, Batch batch) {
    Vector[] columns = new Vector[evaluators.length];
    for (int i = 0; i < columns.length; i++) {
      columns[i] = evaluators[i].evaluate(batch);
    }
    return new Batch(batch.size(), columns);
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    if (timeline == null) {
      return null;
    }
    int column = timeline.column() < 0 ? -1 : sources.indexOf(timeline.column());
    return new Timeline(
        column, timeline.resident() && !sources.contains(-1), timeline.cuts(), timeline.span());
  }
}
