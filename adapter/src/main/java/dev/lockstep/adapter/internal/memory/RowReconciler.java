package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;

/**
 * Puts rows, given in the order of their arrival, in order of time, and folds each duplicate into
 * the first row with its time and series.
 */
final class RowReconciler {
  private final Duplicates duplicates;
  private final List<Type> types;
  private final List<Rows> input;
  private final int size;

  /** The rows in order of time. */
  private final int[] order;

  /** For each entry of {@link #order}, the output row that it makes or updates. */
  private final int[] places;

  private int outputSize;

  /** Rows from an INSERT that did not name the omitted columns. */
  record Rows(Batch batch, Set<Integer> omitted) {}

  RowReconciler(TableLayout layout, List<Type> types, List<Rows> input) {
    this.duplicates = layout.rules().duplicates();
    this.types = types;
    this.input = input;
    this.size = Math.toIntExact(input.stream().mapToLong(rows -> rows.batch().size()).sum());
    long[] times = ((LongVector) concatenate(layout.declaredTime())).values();
    this.order = TimeOrder.of(times, size);
    this.places = new int[size];
    long[] series =
        SeriesIndex.isNeededBy(layout)
            ? ((LongVector) concatenate(layout.storedWidth())).values()
            : new long[size];
    place(times, series);
  }

  private void place(long[] times, long[] series) {
    int[] latestOfSeries = new int[(int) Arrays.stream(series, 0, size).max().orElse(0) + 1];
    Arrays.fill(latestOfSeries, -1);
    int firstAtThisTime = 0;
    for (int i = 0; i < size; i++) {
      if (i > 0 && times[order[i]] != times[order[i - 1]]) {
        firstAtThisTime = outputSize;
      }
      int id = (int) series[order[i]];
      if (duplicates == Duplicates.KEEP || latestOfSeries[id] < firstAtThisTime) {
        latestOfSeries[id] = outputSize++;
      }
      places[i] = latestOfSeries[id];
    }
  }

  List<Batch> chunks() {
    List<List<Vector>> columns = new ArrayList<>();
    for (int column = 0; column < types.size(); column++) {
      Vector values = concatenate(column);
      columns.add(TimeOrder.gatherChunks(values, winners(column, values), outputSize));
    }
    return TimeOrder.zip(columns, outputSize);
  }

  /** Returns, for each output row, the input row that has the last word on a column. */
  private int[] winners(int column, Vector values) {
    if (outputSize == size) {
      return order;
    }
    BitSet omitted = new BitSet();
    int start = 0;
    for (Rows rows : input) {
      omitted.set(start, start + rows.batch().size(), rows.omitted().contains(column));
      start += rows.batch().size();
    }
    int[] winners = new int[outputSize];
    int made = 0;
    for (int i = 0; i < size; i++) {
      int row = order[i];
      if (places[i] == made) {
        winners[made++] = row;
      } else if (!(duplicates == Duplicates.SET_NON_NULL ? values.isNull(row) : omitted.get(row))) {
        winners[places[i]] = row;
      }
    }
    return winners;
  }

  private Vector concatenate(int column) {
    VectorBuilder builder = new VectorBuilder(types.get(column), size);
    for (Rows rows : input) {
      builder.addRange(rows.batch().column(column), 0, rows.batch().size());
    }
    return builder.build();
  }
}
