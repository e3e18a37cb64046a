package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The sorted values of a changing subset of some rows. All the rows are sorted once, and a Fenwick
 * tree counts which places of that order are in the subset.
 */
final class RankedRows implements RollingState, SortedValues {
  private final Vector values;
  private final Function<SortedValues, Object> statistic;
  private final int[] rowAtPlace;

  /** Places count from 1, as the tree's nodes do. */
  private final int[] placeOfRow;

  private final int[] counts;
  private int size;

  RankedRows(Batch rows, Type type, Function<SortedValues, Object> statistic, Execution execution) {
    this.values = rows.column(0);
    this.statistic = statistic;
    this.rowAtPlace =
        RowOrder.ascending(List.of(type), List.of(0)).sort(rows, execution::checkCancelled);
    this.placeOfRow = new int[rows.size()];
    this.counts = new int[rows.size() + 1];
    for (int place = 0; place < rows.size(); place++) {
      placeOfRow[rowAtPlace[place]] = place + 1;
    }
  }

  @Override
  public void add(int row) {
    change(row, 1);
  }

  @Override
  public void remove(int row) {
    change(row, -1);
  }

  private void change(int row, int by) {
    if (!values.isNull(row)) {
      size += by;
      for (int node = placeOfRow[row]; node < counts.length; node += Integer.lowestOneBit(node)) {
        counts[node] += by;
      }
    }
  }

  @Override
  public @Nullable Object result() {
    return size == 0 ? null : statistic.apply(this);
  }

  @Override
  public int size() {
    return size;
  }

  @Override
  public Object get(int rank) {
    return Objects.requireNonNull(values.get(rowAt(rank)));
  }

  @Override
  public double number(int rank) {
    return DoubleStateAccumulator.valueAt(values, rowAt(rank));
  }

  private int rowAt(int rank) {
    int passed = 0;
    int before = rank;
    for (int step = Integer.highestOneBit(counts.length); step > 0; step /= 2) {
      if (passed + step < counts.length && counts[passed + step] <= before) {
        passed += step;
        before -= counts[passed];
      }
    }
    return rowAtPlace[passed];
  }
}
