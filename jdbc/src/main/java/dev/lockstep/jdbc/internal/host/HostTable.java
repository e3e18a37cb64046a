package dev.lockstep.jdbc.internal.host;

import dev.lockstep.engine.Column;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.interpreter.BindableConvention;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.plan.ViewExpanders;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;

/**
 * Another adapter's table that a host has given to a query as an input. The query scans it itself,
 * and so can tell the adapter which rows and columns it needs.
 */
final class HostTable extends AbstractTable implements TranslatableTable {
  private final RelOptTable table;
  private final List<Column> columns;

  private HostTable(RelOptTable table, List<Column> columns) {
    this.table = table;
    this.columns = columns;
  }

  /** Returns null unless a node is the plain scan of an adapter that brings rules of its own. */
  static @Nullable HostTable of(RelNode node, List<Column> columns) {
    boolean isPlain =
        node instanceof TableScan scan
            && !List.of(Convention.NONE, EnumerableConvention.INSTANCE, BindableConvention.INSTANCE)
                .contains(scan.getConvention())
            && scan.deepEquals(
                scan.getTable().toRel(ViewExpanders.simpleContext(node.getCluster())));
    return isPlain ? new HostTable(((TableScan) node).getTable(), columns) : null;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return Types.toSql(columns, types);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
    return Nodes.castExactly(table.toRel(context), self.getRowType());
  }
}
