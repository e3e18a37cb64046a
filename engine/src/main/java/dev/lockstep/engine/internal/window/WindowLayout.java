package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.ArrayList;
import java.util.List;

/** The columns of a row for a window: its keys, start, end and length in ticks, then its values. */
final class WindowLayout {
  private WindowLayout() {}

  static List<Type> types(List<Type> keys, Type time, List<Type> values) {
    List<Type> types = new ArrayList<>(keys);
    types.addAll(List.of(time, time, Type.BIGINT));
    types.addAll(values);
    return List.copyOf(types);
  }

  /** Takes over the arrays of starts and ends. */
  static Batch batch(Batch keys, long[] starts, long[] ends, List<Vector> values) {
    int size = keys.size();
    long[] lengths = new long[size];
    for (int row = 0; row < size; row++) {
      lengths[row] = ends[row] - starts[row];
    }
    List<Vector> columns = new ArrayList<>();
    for (int key = 0; key < keys.width(); key++) {
      columns.add(keys.column(key));
    }
    for (long[] column : List.of(starts, ends, lengths)) {
      columns.add(new LongVector(column, null, size));
    }
    columns.addAll(values);
    return new Batch(size, columns.toArray(new Vector[0]));
  }
}
