package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Numbers a table's combinations of keys, and keeps the latest attributes of each. */
final class SeriesIndex {
  private final TableLayout layout;
  private final KeyTable series;
  private final Map<Integer, List<@Nullable Object>> attributes = new HashMap<>();

  SeriesIndex(TableLayout layout) {
    this.layout = layout;
    this.series = new KeyTable(layout.types(layout.keys()));
    layout.attributes().forEach(column -> attributes.put(column, new ArrayList<>()));
  }

  static boolean isNeededBy(TableLayout layout) {
    return !layout.keys().isEmpty() || !layout.attributes().isEmpty();
  }

  /** Takes note of new rows, and returns them with the number of their series as a last column. */
  Batch add(Batch rows) {
    int[] ids = new int[rows.size()];
    series.add(rows.select(layout.keys()), ids);
    attributes.forEach(
        (column, latest) -> {
          while (latest.size() < series.size()) {
            latest.add(null);
          }
          Vector values = rows.column(column);
          for (int row = 0; row < ids.length; row++) {
            if (!values.isNull(row)) {
              latest.set(ids[row], values.get(row));
            }
          }
        });
    Vector[] vectors = new Vector[rows.width() + 1];
    for (int column = 0; column < rows.width(); column++) {
      vectors[column] = rows.column(column);
    }
    long[] numbers = new long[ids.length];
    for (int row = 0; row < ids.length; row++) {
      numbers[row] = ids[row];
    }
    vectors[rows.width()] = new LongVector(numbers, null, numbers.length);
    return new Batch(rows.size(), vectors);
  }

  /** Returns each attribute column's values, with a row for each series. */
  Map<Integer, Vector> attributes() {
    Map<Integer, Vector> vectors = new HashMap<>();
    attributes.forEach(
        (column, latest) -> {
          VectorBuilder builder =
              new VectorBuilder(layout.columns().get(column).type(), latest.size());
          latest.forEach(builder::add);
          vectors.put(column, builder.build());
        });
    return vectors;
  }
}
