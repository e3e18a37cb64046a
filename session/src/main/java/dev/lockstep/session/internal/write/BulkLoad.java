package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;

/** A caller's batches on their way into a table. As a source, they are checked like any other. */
public record BulkLoad(String tableName, List<Column> columns, BatchReader rows) implements Source {
  @Override
  public BatchReader read(ScanRequest request) {
    return rows;
  }

  /** Stores the rows, and returns their number. */
  public long run(CompileContext context, CommandRun run) {
    context.access().checkWritesTables();
    CompileContext.Place place = context.place(new SqlIdentifier(tableName, SqlParserPos.ZERO));
    if (columns.isEmpty()) {
      throw place.fault("A table needs a column");
    }
    CatalogChange change = new CatalogChange(context.catalog());
    MemoryTable table;
    if (context.relation(place) == null) {
      List<DeclaredColumn> fields =
          columns.stream()
              .map(c -> new DeclaredColumn(c.name(), c.type(), ColumnRules.PLAIN))
              .toList();
      table = MemoryTable.empty(tableName, new TableLayout(fields, TableRules.PLAIN));
      change.put(place.database(), table);
    } else {
      table = context.memoryTable(place);
    }
    List<SqlIdentifier> names =
        columns.stream().map(c -> new SqlIdentifier(c.name(), SqlParserPos.ZERO)).toList();
    int width = RowShape.width(table);
    GivenValues values = new GivenValues(context.language());
    RowShape shape =
        new RowShape(
            table.layout(),
            width,
            RowShape.find(names, tableName, table.layout(), 0, width),
            values,
            context.language());
    values.plan(context);
    long count =
        shape.copy(
            ScanOperator.readAll(tableName, this, run.execution(List.of())),
            columns,
            values.bind(run),
            change.into(place.database(), table, shape.omitted()));
    change.commit();
    return count;
  }
}
