package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Tests the rows of one block for the variables of a pattern. */
final class PatternConditions {
  private final PatternBlock block;

  /** For each variable, the rows that its fixed conditions reject. */
  private final boolean[][] rejected;

  private final @Nullable Varying[] varying;
  private final List<ReferenceCursor> cursors = new ArrayList<>();
  private final int[] passing = new int[1];

  /** The first row whose label may not be the one that the cursors saw. */
  private int firstChanged;

  private int varyingTests;

  /** A condition that depends on the match so far. */
  private record Varying(Expression.Evaluator test, ReferenceCursor[] cursors, BatchBuilder row) {}

  /** Computes the fixed conditions; the evaluators are those of the operator's conditions. */
  PatternConditions(
      RowPatternOperator plan,
      List<Expression.Evaluator> evaluators,
      PatternBlock block,
      Execution execution) {
    this.block = block;
    int variables = plan.search().pattern().variables().size();
    this.rejected = new boolean[variables][block.rows.size()];
    this.varying = new Varying[variables];
    for (int i = 0; i < evaluators.size(); i++) {
      PatternCondition condition = plan.conditions().get(i);
      if (PatternCondition.isFixed(condition.references(), block.classifier)) {
        reject(condition, evaluators.get(i), execution);
      } else {
        ReferenceCursor[] own = plan.cursors(condition.references(), block);
        Collections.addAll(cursors, own);
        varying[condition.variable()] =
            new Varying(
                evaluators.get(i), own, new BatchBuilder(plan.typesOf(condition.references()), 1));
      }
    }
  }

  private void reject(PatternCondition condition, Expression.Evaluator test, Execution execution) {
    int size = block.rows.size();
    Vector[] columns = new Vector[condition.references().size()];
    for (int i = 0; i < columns.length; i++) {
      PatternReference reference = condition.references().get(i);
      Vector column = block.rows.column(reference.source());
      columns[i] =
          reference.shift() == 0 ? column : column.gather(block.shifted(reference.shift()), size);
    }
    boolean[] flags = rejected[condition.variable()];
    Arrays.fill(flags, true);
    Batch operands = new Batch(size, columns);
    int[] selected = new int[Math.min(size, execution.batchSize())];
    for (int from = 0; from < size; from += selected.length) {
      execution.checkCancelled();
      int count =
          test.select(operands.slice(from, Math.min(size, from + selected.length)), selected);
      for (int i = 0; i < count; i++) {
        flags[from + selected[i]] = false;
      }
    }
  }

  void beginMatch() {
    firstChanged = 0;
  }

  /** Labels the row that follows the match so far, and returns whether it may have that label. */
  boolean take(int row, int variable) {
    if (rejected[variable][row]) {
      return false;
    }
    block.labels[row] = variable + 1;
    firstChanged = Math.min(firstChanged, row);
    Varying condition = varying[variable];
    if (condition == null) {
      return true;
    }
    varyingTests++;
    for (int i = 0; i < cursors.size(); i++) {
      cursors.get(i).forget(firstChanged);
    }
    firstChanged = Integer.MAX_VALUE;
    for (int i = 0; i < condition.cursors().length; i++) {
      condition.cursors()[i].addTo(condition.row().column(i), row + 1, row + 1);
    }
    condition.row().endRow();
    return condition.test().select(condition.row().build(), passing) > 0;
  }

  /** Returns a number that changes whenever a test has looked at the match so far. */
  int varyingTests() {
    return varyingTests;
  }

  long bytes() {
    return cursors.stream().mapToLong(ReferenceCursor::bytes).sum();
  }
}
