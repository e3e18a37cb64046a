package dev.lockstep.session.internal.catalog;

import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.Schema;
import org.apache.calcite.schema.TranslatableTable;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.SqlIdentifier;
import org.jspecify.annotations.Nullable;

/** A view within one statement. Unlike Calcite's own views, it may use all of Lockstep's SQL. */
final class ViewTable extends AbstractTable implements TimeSeriesTable, TranslatableTable {
  private final Relation.View view;
  private final TableBinder binder;
  private final LogicalQuery query;
  private final List<String> names;

  ViewTable(Relation.View view, TableBinder binder) {
    this.view = view;
    this.binder = binder;
    ParsedStatement.CreateView definition = parse();
    this.query = expand(definition, null);
    List<SqlIdentifier> given = definition.columnNames();
    this.names = ColumnLabels.forTable(query.labels(), given);
  }

  private ParsedStatement.CreateView parse() {
    return (ParsedStatement.CreateView) StatementParser.parse(view.definition(), view.language());
  }

  private LogicalQuery expand(
      ParsedStatement.CreateView definition, @Nullable RelOptCluster cluster) {
    try {
      return binder.expand(view, definition.query(), cluster);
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
  public boolean isSingleSeries() {
    return false;
  }

  @Override
  public Schema.TableType getJdbcTableType() {
    return Schema.TableType.VIEW;
  }

  @Override
  public RelNode toRel(RelOptTable.ToRelContext context, RelOptTable table) {
    return expand(parse(), context.getCluster()).plan();
  }
}
