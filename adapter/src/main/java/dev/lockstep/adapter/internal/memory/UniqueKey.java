package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Collections;
import java.util.List;

/**
 * The values that a table has in a PRIMARY KEY or in UNIQUE columns. Only the writer uses them. A
 * change adds its own at once; if it is abandoned they all go, and are found again in the rows.
 */
final class UniqueKey {
  private final String table;
  private final TableLayout layout;
  private final List<String> names;
  private final List<Integer> columns;
  private KeyTable keys;
  private boolean hasUnstored;
  private boolean isLost;

  UniqueKey(String table, TableLayout layout, List<String> names) {
    this.table = table;
    this.layout = layout;
    this.names = names;
    this.columns = names.stream().map(layout::indexOf).toList();
    this.keys = newKeyTable();
  }

  /** Makes sure that the keys of the stored rows are known. */
  void restore(TableChunks rows, ChangeMemory memory) {
    if (isLost) {
      hasUnstored = true;
      for (Batch chunk : rows.batches()) {
        memory.addKeys(keys, chunk.select(columns));
      }
      hasUnstored = false;
      isLost = false;
    }
  }

  /** Throws if a new row repeats a known key. It changes nothing. */
  void check(Batch rows) {
    int[] ids = new int[rows.size()];
    keys.find(rows.select(columns), ids);
    for (int id : ids) {
      if (id != KeyTable.ABSENT) {
        throw repeated();
      }
    }
  }

  /** Adds the keys of new rows, and throws if they repeat each other. */
  void add(Batch rows, ChangeMemory memory) {
    hasUnstored = true;
    int next = keys.size();
    for (int id : memory.addKeys(keys, rows.select(columns))) {
      if (id != KeyTable.ABSENT && id != next++) {
        throw repeated();
      }
    }
  }

  void store() {
    hasUnstored = false;
  }

  void abandon() {
    if (hasUnstored) {
      isLost = true;
      keys = newKeyTable();
      hasUnstored = false;
    }
  }

  long bytes() {
    return keys.bytesBesideStrings();
  }

  private LockstepException repeated() {
    return new LockstepException(
        Code.CONSTRAINT,
        "Two rows of "
            + table
            + " would have the same ("
            + String.join(", ", names)
            + "), which must be unique");
  }

  private KeyTable newKeyTable() {
    return new KeyTable(layout.types(columns), Collections.nCopies(columns.size(), false));
  }
}
