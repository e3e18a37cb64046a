package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.catalog.SinkTable;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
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
    SinkTable sink = context.binder().sink(place.database(), tableName);
    if (sink != null) {
      try (SinkLoad load = new SinkLoad(sink, run)) {
        long count =
            copy(sink.layout(), sink.layout().storedWidth(), context, run, omitted -> load);
        load.commit();
        return count;
      }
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
    long count =
        copy(
            table.layout(),
            RowShape.width(table),
            context,
            run,
            omitted -> change.into(place.database(), table, omitted));
    change.commit();
    return count;
  }

  /** Sends the rows to the target that is made for the columns that they leave out. */
  private long copy(
      TableLayout layout,
      int width,
      CompileContext context,
      CommandRun run,
      Function<Set<Integer>, Consumer<Batch>> target) {
    List<SqlIdentifier> names =
        columns.stream().map(c -> new SqlIdentifier(c.name(), SqlParserPos.ZERO)).toList();
    GivenValues values = new GivenValues(context.language());
    RowShape shape =
        new RowShape(
            layout,
            width,
            RowShape.find(names, tableName, layout, 0, width),
            values,
            context.language());
    values.plan(context);
    return shape.copy(
        ScanOperator.readAll(tableName, this, run.execution(List.of())),
        columns,
        values.bind(run),
        target.apply(shape.omitted()));
  }
}
