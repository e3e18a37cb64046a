package dev.lockstep.session.internal.catalog;

import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.dialect.internal.validate.HiddenTimes;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/** A view within one statement. Unlike Calcite's own views, it may use all of Lockstep's SQL. */
final class ViewTable extends AbstractTable implements TimeSeriesTable, TranslatableTable {
  private final Relation.View view;
  private final TableBinder binder;
  private final LogicalQuery query;
  private final List<String> names;

  /** Whether the last column is a time that a file makes from its other columns. */
  private final boolean hidesTime;

  ViewTable(Relation.View view, TableBinder binder) {
    this(view, binder, true);
  }

  private ViewTable(Relation.View view, TableBinder binder, boolean mayHideTime) {
    this.view = view;
    this.binder = binder;
    ParsedStatement.CreateView definition = parse();
    LogicalQuery plain = expand(definition.query(), null);
    boolean asksForTime = mayHideTime && binder.notes().hasHiddenTime();
    this.query = asksForTime ? expand(HiddenTimes.request(parse().query()), null) : plain;
    this.hidesTime = query.labels().size() > plain.labels().size();
    this.names = new ArrayList<>(ColumnLabels.forTable(plain.labels(), definition.columnNames()));
    if (hidesTime) {
      names.add(HiddenTimes.COLUMN);
    }
  }

  private ParsedStatement.CreateView parse() {
    return (ParsedStatement.CreateView) StatementParser.parse(view.definition(), view.language());
  }

  private LogicalQuery expand(SqlNode text, @Nullable RelOptCluster cluster) {
    try {
      return binder.expand(view, text, cluster);
    } catch (StatementException e) {
      // The position is one in the view's definition, not in the statement that uses the view.
      throw new LockstepException(
          Code.INVALID_STATEMENT,
          "The view " + view.name() + " no longer fits its tables. " + e.getMessage());
    }
  }

  @Override
  public RelDataType getRowType(RelDataTypeFactory types) {
    RelDataTypeFactory.Builder row = types.builder();
    query
        .plan()
        .getRowType()
        .getFieldList()
        .forEach(field -> row.add(names.get(field.getIndex()), types.copyType(field.getType())));
    return row.build();
  }

  @Override
  public int timeColumn() {
    return query.timeColumn();
  }

  @Override
  public boolean isHidden(int column) {
    return hidesTime && column == names.size() - 1;
  }

  @Override
  public TimeSeriesTable withoutMadeTime() {
    return hidesTime ? new ViewTable(view, binder, false) : this;
  }

  @Override
  public boolean isSingleSeries() {
    return false;
  }

  @Override
  public Schema.TableType getJdbcTableType() {
    return Schema.TableType.VIEW;
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    SqlNode text = parse().query();
    return expand(hidesTime ? HiddenTimes.request(text) : text, context.getCluster()).plan();
  }
}
