package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.internal.MemoryBudget;

/**
 * A table made by SQL. Its name and layout are fixed and its rows are only ever added to; any other
 * change makes a new table, which takes its place. Readers may use it while one writer does.
 */
public sealed interface MemoryTable permits BaseTable, SuperTable {
  /** Returns a new supertable if the layout has tags, and else a new ordinary table. */
  static MemoryTable empty(String name, TableLayout layout) {
    return layout.storedWidth() < layout.fields().size()
        ? new SuperTable(name, layout)
        : new BaseTable(name, layout);
  }

  String name();

  TableLayout layout();

  /** Returns the rows as they are now. */
  Source source();

  /** Returns roughly how much memory the table takes, apart from what other tables count. */
  long bytes();

  /** Has the table count against a budget at its present size, whether or not there is room. */
  void charge(MemoryBudget budget);

  /** Gives the table's memory back, once no new query can find it. */
  void release(MemoryBudget budget);
}
