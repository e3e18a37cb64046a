package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.expression.ColumnReference;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/**
 * The functions that share an OVER (PARTITION BY .. ORDER BY ..).
 *
 * @param partition columns of the input
 * @param carried the columns of the input that the functions need
 * @param view computes, from the carried columns, those by which the functions count theirs.
 *     Constants and the limits of frames are cheaper to compute again than to carry.
 * @param order by columns of the view, each of which is a reference to a carried one
 */
public record OverWindow(
    List<Integer> partition,
    List<Integer> carried,
    List<Expression> view,
    List<SortKey> order,
    List<OverFunction> functions) {
  /** What a row takes in a block's bounds, and in a function's result and work arrays. */
  private static final int WORK_BYTES_PER_FUNCTION = 32;

  /**
   * What becomes of the rows of each open partition of a block.
   *
   * @param settled the row before which all values are final
   * @param firstKept the row before which none is needed again; at most the last
   */
  record Outcome(int[] settled, int[] firstKept) {}

  List<Type> resultTypes() {
    return functions.stream().map(OverFunction::type).toList();
  }

  /** Returns the columns of an input followed by the results. */
  List<Type> outputTypes(Operator input) {
    return Stream.concat(input.types().stream(), resultTypes().stream()).toList();
  }

  long workBytesPerRow() {
    return (long) WORK_BYTES_PER_FUNCTION * functions.size();
  }

  RowOrder orderOfView() {
    return new RowOrder(view.stream().map(Expression::type).toList(), order);
  }

  /** Returns the order by the carried columns, each of which is at the place that is given. */
  List<SortKey> orderBy(IntUnaryOperator place) {
    return order.stream()
        .map(
            key ->
                new SortKey(
                    place.applyAsInt(((ColumnReference) view.get(key.column())).index()),
                    key.descending(),
                    key.nullsFirst()))
        .toList();
  }

  /** Returns what computes the view of some rows' carried columns, on one thread. */
  UnaryOperator<Batch> viewer(Execution execution) {
    List<Expression.Evaluator> columns = view.stream().map(each -> each.bind(execution)).toList();
    return rows ->
        new Batch(
            rows.size(), columns.stream().map(each -> each.evaluate(rows)).toArray(Vector[]::new));
  }

  Batch compute(OverBlock block) {
    return new Batch(
        block.size(), functions.stream().map(each -> each.compute(block)).toArray(Vector[]::new));
  }

  /**
   * Decides on the open partitions of a block, and records the rows that they drop.
   *
   * @param waiting how many of each partition's last rows do not count as settled in any case
   */
  Outcome close(OverBlock block, int waiting, PartitionHistory next) {
    int open = block.partitions.count() - block.openPartition(0);
    Outcome outcome = new Outcome(new int[open], new int[open]);
    for (int i = 0; i < open; i++) {
      int partition = block.openPartition(i);
      int end = block.partitions.end(partition);
      int settled = end - waiting;
      for (OverFunction function : functions) {
        settled = Math.min(settled, function.settled(block, partition));
      }
      int row = Math.min(settled, end - 1);
      int first = row;
      for (OverFunction function : functions) {
        first = Math.min(first, function.earliestNeeded(block, partition, row));
      }
      outcome.settled[i] = settled;
      outcome.firstKept[i] = first;
    }
    if (open > 0) {
      functions.forEach(function -> function.remember(block, outcome.firstKept, next));
    }
    return outcome;
  }

  /** Returns the columns of one batch followed by those of another. */
  static Batch beside(Batch rows, Batch more) {
    Vector[] columns = new Vector[rows.width() + more.width()];
    Arrays.setAll(columns, i -> i < rows.width() ? rows.column(i) : more.column(i - rows.width()));
    return new Batch(rows.size(), columns);
  }
}
