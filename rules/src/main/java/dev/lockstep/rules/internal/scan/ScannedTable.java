package dev.lockstep.rules.internal.scan;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import java.util.List;
import org.apache.calcite.plan.RelOptAbstractTable;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * A table as a scan of only some of its columns shows it. Calcite takes a scan's collations and
 * keys straight from its table, which would name the wrong columns, so this one declares none.
 */
final class ScannedTable extends RelOptAbstractTable {
  private final RelOptTable table;

  private ScannedTable(RelOptTable table) {
    super(table.getRelOptSchema(), Util.last(table.getQualifiedName()), table.getRowType());
    this.table = table;
  }

  static RelOptTable of(RelOptTable table) {
    return table instanceof ScannedTable ? table : new ScannedTable(table);
  }

  /** Returns the table that a scan's table stands for. */
  static RelOptTable whole(RelOptTable table) {
    return table instanceof ScannedTable scanned ? scanned.table : table;
  }

  @Override
  public List<String> getQualifiedName() {
    return table.getQualifiedName();
  }

  @Override
  public double getRowCount() {
    return table.getRowCount();
  }

  /** Calcite's own rules would make a scan of all columns out of a table that they could scan. */
  @Override
  public <T> @Nullable T unwrap(Class<T> kind) {
    return kind == SourceTable.class ? table.unwrap(kind) : null;
  }

  @Override
  public RelNode toRel(ToRelContext context) {
    return table.toRel(context);
  }
}
