package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The rows beyond its reach that a range of time needs for each key, however far away they are.
 *
 * @param earlier whether it needs the last rows before it
 * @param later whether it needs the first rows after it
 * @param ties whether it needs every row at the time of the farthest one
 * @param perColumn whether it also needs the nearest value of each column that is not NULL
 */
public record CarriedRows(
    boolean earlier, boolean later, int rows, boolean ties, boolean perColumn) {
  public static final CarriedRows NONE = new CarriedRows(false, false, 0, false, false);

  CarriedRows withTies() {
    return new CarriedRows(earlier, later, rows, true, perColumn);
  }

  /** Returns the last or the first rows of each key, in the order in which they were given. */
  Batch thin(Batch batch, List<Type> types, RowPosition position, boolean last) {
    int size = batch.size();
    int[] byTime = RowOrder.ascending(types, List.of(position.time())).sort(batch, () -> {});
    long[] codes = position.codes(batch);
    KeyTable keys = new KeyTable(position.keys().stream().map(types::get).toList());
    int[] ids = new int[size];
    keys.add(batch.select(position.keys()), ids);

    boolean[] kept = new boolean[size];
    for (int column = 0; column < batch.width(); column++) {
      Vector required = batch.column(column);
      if (column != position.time() && !(perColumn && required.nulls() != null)) {
        continue;
      }
      int[] counts = new int[keys.size()];
      long[] farthest = new long[keys.size()];
      for (int i = 0; i < size; i++) {
        int row = byTime[last ? size - 1 - i : i];
        int id = ids[row];
        if (!required.isNull(row) && (counts[id] < rows || (ties && codes[row] == farthest[id]))) {
          counts[id]++;
          farthest[id] = codes[row];
          kept[row] = true;
        }
      }
    }
    int[] chosen = IntStream.range(0, size).filter(row -> kept[row]).toArray();
    return batch.gather(chosen, chosen.length);
  }
}
