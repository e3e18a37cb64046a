package dev.lockstep.spark.internal.split;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.ArrayList;
import java.util.List;

/** Gives the partitions consecutive parts of a sort order. */
public record OrderSplit(List<Type> types, List<SortKey> keys) implements RowSplit {
  @Override
  public RowOrder order() {
    List<SortKey> moved = new ArrayList<>();
    for (SortKey key : keys) {
      moved.add(new SortKey(moved.size(), key.descending(), key.nullsFirst()));
    }
    return new RowOrder(keys.stream().map(key -> types.get(key.column())).toList(), moved);
  }

  @Override
  public Batch positions(int input, Batch rows) {
    return rows.select(keys.stream().map(SortKey::column).toList());
  }

  @Override
  public Router router(int input, List<Type> inputTypes, Batch cuts) {
    RowOrder order = order();
    return (rows, first, last) -> {
      Batch positions = positions(input, rows);
      for (int row = 0; row < rows.size(); row++) {
        int low = 0;
        int high = cuts.size();
        while (low < high) {
          int middle = (low + high) >>> 1;
          if (order.compare(cuts, middle, positions, row) <= 0) {
            low = middle + 1;
          } else {
            high = middle;
          }
        }
        first[row] = low;
        last[row] = low;
      }
    };
  }
}
