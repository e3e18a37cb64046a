package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.TimeSeriesTable;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableScan;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Statistics;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Source} as a Calcite table. Lockstep's planner reads the source in batches; any other
 * planner can scan it row by row.
 */
public final class SourceTable extends AbstractTable
    implements TimeSeriesTable, TranslatableTable, ScannableTable {
  private final String name;
  private final Source source;
  private final @Nullable MemoryTable table;
  private final ZoneId zone;

  /** Creates the table of a source, which comes from a table in memory if one is given. */
  public SourceTable(String name, Source source, @Nullable MemoryTable table, ZoneId zone) {
    List<Column> columns = source.columns();
    int time = source.timeColumn();
    if (time < 0
        ? source.isOrdered()
        : time >= columns.size() || columns.get(time).type().kind() != Type.Kind.TIMESTAMP) {
      throw new LockstepException(
          Code.STORAGE, "The source of " + name + " must name a TIMESTAMP as its time column");
    }
    this.name = name;
    this.source = source;
    this.table = table;
    this.zone = zone;
  }

  public String name() {
    return name;
  }

  public Source source() {
    return source;
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return Types.toSql(source.columns(), types);
  }

  @Override
  public Statistic getStatistic() {
    long rows = source.rowCount();
    return rows < 0 ? Statistics.UNKNOWN : Statistics.of((double) rows, List.of());
  }

  @Override
  public int timeColumn() {
    return table == null ? source.timeColumn() : table.layout().declaredTime();
  }

  @Override
  public boolean isHidden(int column) {
    return table != null
        && (column >= table.layout().fields().size()
            || (table instanceof BaseTable && isTag(column)));
  }

  @Override
  public boolean isTag(int column) {
    return table != null && column >= table.layout().storedWidth();
  }

  @Override
  public boolean isSingleSeries() {
    return !(table instanceof SuperTable);
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
    return LogicalTableScan.create(context.getCluster(), self, context.getTableHints());
  }

  @Override
  public Enumerable<@Nullable Object[]> scan(DataContext context) {
    return new AbstractEnumerable<>() {
      @Override
      public Enumerator<@Nullable Object[]> enumerator() {
        return new RowEnumerator(name, source, zone, context);
      }
    };
  }
}
