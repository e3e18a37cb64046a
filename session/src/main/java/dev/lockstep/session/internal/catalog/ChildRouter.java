package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableChange;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Sends each row that is inserted into a supertable to the child that its tbname names. */
final class ChildRouter {
  private final SuperTable parent;
  private final BiFunction<String, List<@Nullable Object>, TableChange.Part> opener;
  private final KeyTable spellings = new KeyTable(List.of(Type.TEXT));
  private final List<TableChange.Part> partsBySpelling = new ArrayList<>();
  private final Map<String, TableChange.Part> partsByName =
      new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** Creates a router that opens each child once, by its name and the tags of its first row. */
  ChildRouter(
      SuperTable parent, BiFunction<String, List<@Nullable Object>, TableChange.Part> opener) {
    this.parent = parent;
    this.opener = opener;
  }

  /** Routes rows, given both with all the supertable's columns and as they are to be stored. */
  void route(Batch rows, Batch encoded) {
    int[] ids = new int[rows.size()];
    spellings.add(rows.select(List.of(rows.width() - 1)), ids);
    for (int row = 0; row < ids.length; row++) {
      if (ids[row] == partsBySpelling.size()) {
        partsBySpelling.add(open(rows, row));
      }
      partsBySpelling.get(ids[row]).add(encoded, row);
    }
  }

  private TableChange.Part open(Batch rows, int row) {
    String name = (String) rows.column(rows.width() - 1).get(row);
    if (name == null || name.isEmpty()) {
      throw new LockstepException(
          Code.CONSTRAINT,
          "Each row of "
              + parent.name()
              + " needs the name of its child in "
              + TableLayout.TABLE_NAME);
    }
    List<@Nullable Object> tags = new ArrayList<>();
    for (int column = parent.layout().storedWidth(); column < rows.width() - 1; column++) {
      tags.add(rows.column(column).get(row));
    }
    return partsByName.computeIfAbsent(name, key -> opener.apply(key, tags));
  }
}
