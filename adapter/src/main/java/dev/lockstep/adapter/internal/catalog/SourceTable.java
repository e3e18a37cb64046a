package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.durable.DurableSource;
import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.scan.InferredSource;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.TimeSeriesTable;
import dev.lockstep.rel.internal.cluster.Clusters;
import dev.lockstep.rel.internal.node.PlannerRules;
import dev.lockstep.rel.internal.table.TimeKind;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.AbstractEnumerable;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelCollations;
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
  private final boolean statesOrder;

  /** Creates the table of a source, which comes from a table in memory if one is given. */
  public SourceTable(String name, Source source, @Nullable MemoryTable table, ZoneId zone) {
    this(name, source, table, zone, true);
  }

  private SourceTable(
      String name, Source source, @Nullable MemoryTable table, ZoneId zone, boolean statesOrder) {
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
    this.statesOrder = statesOrder;
  }

  /**
   * Returns this table with no collation among its statistics. Calcite asks every table for that,
   * and a file may have to be read to tell. Lockstep's own scans ask the source, if they need to.
   */
  public SourceTable withoutStatedOrder() {
    return new SourceTable(name, source, table, zone, false);
  }

  public String name() {
    return name;
  }

  public Source source() {
    return source;
  }

  /**
   * Returns the source as a plan sees it, whose type system may allow times fewer digits.
   *
   * @param instants whether the plan takes times as instants, and not as readings of a clock
   */
  public Source sourceAs(RelDataType rowType, boolean instants) {
    return HostTimeSource.of(source, Types.ofFields(rowType), instants ? ZoneOffset.UTC : zone);
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    return Types.toSql(source.columns(), types);
  }

  @Override
  public Statistic getStatistic() {
    long rows = source.rowCount();
    // Calcite sees times on the zone's clock, which must never be set back if they are to ascend.
    boolean ascends = statesOrder && source.isOrdered() && zone.getRules().isFixedOffset();
    return Statistics.of(
        rows < 0 ? null : (Double) (double) rows,
        List.of(),
        List.of(),
        ascends ? List.of(RelCollations.of(source.timeColumn())) : List.of());
  }

  @Override
  public int timeColumn() {
    return table == null ? source.timeColumn() : table.layout().declaredTime();
  }

  @Override
  public TimeKind timeKind(int column) {
    if (source instanceof DurableSource durable) {
      return durable.timeKind(column);
    }
    return table == null || column >= table.layout().fields().size()
        ? TimeKind.UNKNOWN
        : table.layout().fields().get(column).rules().timeKind();
  }

  @Override
  public boolean isHidden(int column) {
    if (source instanceof InferredSource inferred) {
      return inferred.hidesTime() && column == source.timeColumn();
    }
    return table != null
        && (column >= table.layout().fields().size()
            || (table instanceof BaseTable && isTag(column)));
  }

  @Override
  public TimeSeriesTable withoutMadeTime() {
    return source instanceof InferredSource inferred && inferred.hidesTime()
        ? new SourceTable(name, inferred.withoutHiddenTime(), null, zone, statesOrder)
        : this;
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
    if (!Clusters.isOwn(context.getCluster())) {
      // Calcite's ProjectableFilterableTable would do, but it claims a collation for the wrong
      // column.
      PlannerRules.INSTALLED
          .get()
          .ifPresent(rules -> rules.addForTables(context.getCluster().getPlanner()));
    }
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
