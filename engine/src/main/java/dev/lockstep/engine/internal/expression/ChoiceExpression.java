package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.List;
import java.util.stream.Stream;

/** CASE and COALESCE. Each value is computed only for the rows that reach it. */
public final class ChoiceExpression extends ScalarExpression {
  private final List<Expression> conditions;
  private final List<Expression> values;

  private ChoiceExpression(Type type, List<Expression> conditions, List<Expression> values) {
    super(type, Stream.concat(conditions.stream(), values.stream()).toList());
    this.conditions = conditions;
    this.values = values;
  }

  /** Returns the value of the first true condition; there is one more value, for the other rows. */
  public static Expression when(Type type, List<Expression> conditions, List<Expression> values) {
    return conditions.isEmpty() ? values.get(0) : new ChoiceExpression(type, conditions, values);
  }

  /** Returns the first value that is not NULL. */
  public static Expression coalesce(Type type, List<Expression> values) {
    return new ChoiceExpression(type, List.of(), values);
  }

  @Override
  Evaluator evaluator(Execution execution) {
    return new Run(execution);
  }

  private final class Run implements Evaluator {
    private final List<SubsetEvaluator> tests;
    private final List<SubsetEvaluator> branches;
    private final VectorScatter result = new VectorScatter(type());
    private int[] open = {};
    private int[] chosen = {};

    Run(Execution execution) {
      tests =
          conditions.stream().map(condition -> new SubsetEvaluator(condition, execution)).toList();
      branches = values.stream().map(value -> new SubsetEvaluator(value, execution)).toList();
    }

    @Override
    public Vector evaluate(Batch batch) {
      open = SubsetEvaluator.allRows(open, batch.size());
      result.start(batch.size());
      return tests.isEmpty() ? firstPresent(batch) : firstTrue(batch);
    }

    private Vector firstTrue(Batch batch) {
      int remaining = batch.size();
      chosen = chosen.length < remaining ? new int[remaining] : chosen;
      for (int i = 0; remaining > 0; i++) {
        boolean last = i == tests.size();
        int count = last ? remaining : tests.get(i).extract(batch, open, remaining, chosen);
        if (count > 0) {
          int[] rows = last ? open : chosen;
          Vector part = branches.get(i).evaluate(batch, rows, count);
          if (count == batch.size()) {
            return part;
          }
          result.put(part, rows);
        }
        remaining -= count;
      }
      return result.finish();
    }

    private Vector firstPresent(Batch batch) {
      int remaining = batch.size();
      for (int i = 0; i < branches.size() && remaining > 0; i++) {
        Vector part = branches.get(i).evaluate(batch, open, remaining);
        if (i == 0 && part.nulls() == null) {
          return part;
        }
        result.put(part, open);
        int kept = 0;
        for (int position = 0; position < remaining; position++) {
          open[kept] = open[position];
          kept += part.isNull(position) ? 1 : 0;
        }
        remaining = kept;
      }
      return result.finish();
    }
  }
}
