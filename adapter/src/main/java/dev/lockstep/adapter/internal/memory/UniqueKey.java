package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Collections;
import java.util.List;

/** The values that a table has in a PRIMARY KEY or in UNIQUE columns. */
final class UniqueKey {
  private final String table;
  private final TableLayout layout;
  private final List<String> names;
  private final List<Integer> columns;
  private final KeyTable stored;

  UniqueKey(String table, TableLayout layout, List<String> names) {
    this.table = table;
    this.layout = layout;
    this.names = names;
    this.columns = names.stream().map(layout::indexOf).toList();
    this.stored = newKeyTable();
  }

  /** Throws if new rows repeat a stored key or each other's. It changes nothing. */
  void check(List<Batch> batches) {
    KeyTable added = newKeyTable();
    for (Batch batch : batches) {
      Batch keys = batch.select(columns);
      int[] storedIds = new int[keys.size()];
      int[] addedIds = new int[keys.size()];
      int next = added.size();
      stored.find(keys, storedIds);
      added.add(keys, addedIds);
      for (int row = 0; row < keys.size(); row++) {
        if (addedIds[row] == KeyTable.ABSENT) {
          continue;
        }
        if (storedIds[row] != KeyTable.ABSENT || addedIds[row] != next) {
          throw new LockstepException(
              Code.CONSTRAINT,
              "Two rows of "
                  + table
                  + " would have the same ("
                  + String.join(", ", names)
                  + "), which must be unique");
        }
        next++;
      }
    }
  }

  void add(Batch batch) {
    stored.add(batch.select(columns), new int[batch.size()]);
  }

  private KeyTable newKeyTable() {
    return new KeyTable(layout.types(columns), Collections.nCopies(columns.size(), false));
  }
}
