package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerable;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.ScannableTable;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.Statistic;
import org.apache.calcite.schema.Table;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Lookup;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/**
 * A schema's tables as a Calcite host finds them. A host may fetch every table of a schema in order
 * to find one, and keep them, so each is opened only when used, and again once it is stale.
 */
final class HostTables implements Lookup<Table> {
  private final Supplier<TableFinder> finder;
  private volatile NavigableSet<String> listed = new TreeSet<>();

  HostTables(Supplier<TableFinder> finder) {
    this.finder = finder;
  }

  @Override
  public @Nullable Table get(String name) {
    return Named.entityOrNull(getIgnoreCase(name));
  }

  @Override
  public @Nullable Named<Table> getIgnoreCase(String name) {
    String spelled = (listed.contains(name) ? listed : list()).floor(name);
    return spelled != null && spelled.equalsIgnoreCase(name)
        ? new Named<>(spelled, new Deferred(spelled))
        : null;
  }

  @Override
  public Set<String> getNames(LikePattern pattern) {
    return list().stream().filter(pattern.matcher()::apply).collect(Collectors.toSet());
  }

  private NavigableSet<String> list() {
    NavigableSet<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(finder.get().names());
    listed = names;
    return names;
  }

  /** A table that is not opened until more than its name is wanted. */
  private final class Deferred extends AbstractTable
      implements TimeSeriesTable, TranslatableTable, ScannableTable {
    private final String name;
    private TableFinder.@Nullable Opened opened;
    private @Nullable TableFinder openedBy;

    Deferred(String name) {
      this.name = name;
    }

    private synchronized TimeSeriesTable open() {
      TableFinder current = finder.get();
      if (opened == null || openedBy != current || !opened.isCurrent().getAsBoolean()) {
        opened = current.open(name);
        openedBy = current;
      }
      if (opened == null) {
        throw new LockstepException(Code.INVALID_STATEMENT, "The table " + name + " is gone");
      }
      return opened.table().withoutMadeTime();
    }

    @Override
    public Schema.TableType getJdbcTableType() {
      return finder.get().isView(name) ? Schema.TableType.VIEW : Schema.TableType.TABLE;
    }

    @Override
    public <C> @Nullable C unwrap(Class<C> wanted) {
      return wanted == SourceTable.class && open() instanceof SourceTable table
          ? wanted.cast(table)
          : super.unwrap(wanted);
    }

    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return open().getRowType(types);
    }

    @Override
    public Statistic getStatistic() {
      return open().getStatistic();
    }

    @Override
    public int timeColumn() {
      return open().timeColumn();
    }

    @Override
    public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable self) {
      return ((TranslatableTable) open()).toRel(context, self);
    }

    @Override
    public Enumerable<@Nullable Object[]> scan(DataContext context) {
      return ((ScannableTable) open()).scan(context);
    }
  }
}
