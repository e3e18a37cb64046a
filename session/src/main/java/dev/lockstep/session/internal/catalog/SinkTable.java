package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.Sink;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Column;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import java.util.ArrayList;
import java.util.List;

/** A table outside memory that takes rows, and the rules that they must keep. */
public record SinkTable(String name, Sink sink, TableLayout layout) {
  /** Returns the table of a sink that has no rules but its order. */
  static SinkTable plain(String name, Sink sink) {
    List<DeclaredColumn> fields = new ArrayList<>();
    for (Column column : sink.columns()) {
      ColumnRules rules =
          fields.size() == sink.sortColumn()
              ? ColumnRules.PLAIN.with(ColumnRules.Nulls.REFUSED)
              : ColumnRules.PLAIN;
      fields.add(new DeclaredColumn(column.name(), column.type(), rules));
    }
    return new SinkTable(name, sink, new TableLayout(fields, TableRules.PLAIN));
  }
}
