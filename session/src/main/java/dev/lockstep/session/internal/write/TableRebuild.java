package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.catalog.Database;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Puts an empty table in the place of another, as the first step of every change but INSERT.
 * Queries that are running keep the old table.
 */
final class TableRebuild {
  private final Database database;
  private final MemoryTable old;
  private final CatalogChange change;
  private final Map<BaseTable, BaseTable> successors = new LinkedHashMap<>();

  TableRebuild(Database database, MemoryTable old, CatalogChange change) {
    this.database = database;
    this.old = old;
    this.change = change;
  }

  /** Returns the new table, which is like the old one and has children like the old one's. */
  MemoryTable emptyCopy() {
    TableLayout layout = old.layout();
    return emptyCopy(old.name(), new TableLayout(layout.fields(), layout.rules()), tags -> tags);
  }

  /** Returns the new table. A child keeps its parent's layout, whichever is given. */
  MemoryTable emptyCopy(
      String name, TableLayout layout, UnaryOperator<List<@Nullable Object>> newTags) {
    if (!name.equals(old.name())) {
      change.remove(database, old.name());
    }
    if (old instanceof BaseTable table) {
      SuperTable parent = table.parent();
      return succeed(
          table,
          parent == null
              ? new BaseTable(name, layout)
              : new BaseTable(name, parent, newTags.apply(table.tags())));
    }
    SuperTable parent = new SuperTable(name, layout);
    change.put(database, parent);
    for (BaseTable child : ((SuperTable) old).children()) {
      succeed(child, new BaseTable(child.name(), parent, newTags.apply(child.tags())));
    }
    return parent;
  }

  private BaseTable succeed(BaseTable table, BaseTable successor) {
    change.put(database, successor);
    successors.put(table, successor);
    return successor;
  }

  /** Returns each old table that holds rows, with the new one that is to hold them. */
  Map<BaseTable, BaseTable> successors() {
    return successors;
  }
}
