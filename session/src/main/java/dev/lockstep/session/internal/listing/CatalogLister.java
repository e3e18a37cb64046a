package dev.lockstep.session.internal.listing;

import com.google.common.collect.Iterables;
import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.function.FunctionNames;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.table.ColumnRules.Nulls;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.catalog.Relation;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.SimpleCommand;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.linq4j.function.Predicate1;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.lookup.LikePattern;
import org.apache.calcite.schema.lookup.Named;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Tells what is in the catalog, for SHOW and DESCRIBE and for tools. */
public final class CatalogLister {
  private static final String VIEW = "view";
  private static final String SUPERTABLE = "supertable";

  private final CompileContext context;

  private record Entry(String name, String kind) {}

  public CatalogLister(CompileContext context) {
    this.context = context;
  }

  /** Returns the command of a statement that lists something, else null. */
  public @Nullable Command command(ParsedStatement statement) {
    if (statement instanceof ParsedStatement.ShowDatabases) {
      return listing(
          List.of("name"),
          now -> now.context.catalog().schemaNames().stream().map(List::of).toList());
    }
    if (statement instanceof ParsedStatement.ShowTables show) {
      return listing(List.of("name", "kind"), now -> now.show(show));
    }
    if (statement instanceof ParsedStatement.ShowFunctions show) {
      return listing(
          List.of("name", "kind", "usage", "description"), now -> functions(show.pattern()));
    }
    if (statement instanceof ParsedStatement.DescribeTable describe) {
      return listing(List.of("name", "type", "role"), now -> now.describe(describe.table()));
    }
    if (statement instanceof ParsedStatement.DescribeQuery describe) {
      List<List<String>> rows = describe(context.convert(describe.query()));
      return listing(List.of("name", "type", "role"), now -> rows);
    }
    return null;
  }

  private Command listing(List<String> labels, Function<CatalogLister, List<List<String>>> lister) {
    List<Column> columns = labels.stream().map(label -> new Column(label, Type.TEXT)).toList();
    return new SimpleCommand(
        columns,
        List.of(),
        false,
        run ->
            rows(
                columns,
                run.catalog().reading(() -> lister.apply(new CatalogLister(context.fresh(run))))));
  }

  /** Returns a result whose columns are all text. */
  public static StatementOutcome rows(List<Column> columns, List<List<String>> rows) {
    BatchBuilder builder =
        new BatchBuilder(columns.stream().map(Column::type).toList(), rows.size());
    rows.forEach(row -> builder.addRow(row.toArray()));
    BatchReader reader = BatchReader.of(rows.isEmpty() ? List.of() : List.of(builder.build()));
    return new StatementOutcome.Rows(columns, -1, reader);
  }

  private List<List<String>> show(ParsedStatement.ShowTables show) {
    String schema = show.schema() == null ? context.schema() : show.schema().getSimple();
    if (context.catalog().schemaName(schema) == null) {
      throw new StatementException(
          show.schema() == null ? SqlParserPos.ZERO : show.schema().getParserPosition(),
          CompileContext.noSuchDatabase(schema));
    }
    Predicate1<String> pattern = new LikePattern(show.pattern().toLowerCase(Locale.ROOT)).matcher();
    return entries(schema).stream()
        .filter(entry -> pattern.apply(entry.name().toLowerCase(Locale.ROOT)))
        .filter(
            entry ->
                switch (show.listing()) {
                  case ALL -> true;
                  case SUPERTABLES -> entry.kind().equals(SUPERTABLE);
                  case VIEWS -> entry.kind().equals(VIEW);
                })
        .map(entry -> List.of(entry.name(), entry.kind()))
        .toList();
  }

  /**
   * Returns the name, kind, usage and description for each name of a function that fits a pattern.
   */
  private List<List<String>> functions(String like) {
    Predicate1<String> pattern = new LikePattern(like.toLowerCase(Locale.ROOT)).matcher();
    SortedMap<String, List<String>> rows = new TreeMap<>();
    for (FunctionDescription function :
        Iterables.concat(FunctionNames.all(), context.systemFunctions())) {
      for (String known : function.names()) {
        String name = known.toLowerCase(Locale.ROOT);
        if (pattern.apply(name)) {
          rows.put(
              name,
              List.of(
                  name,
                  function.kind().name().toLowerCase(Locale.ROOT),
                  function.usage(name),
                  function.summary().replace("`", "")));
        }
      }
    }
    return List.copyOf(rows.values());
  }

  public List<TableName> tables(String schema) {
    return entries(schema).stream()
        .map(entry -> new TableName(schema, entry.name(), entry.kind().equals(VIEW)))
        .toList();
  }

  private List<Entry> entries(String schemaName) {
    SchemaPlus schema =
        Named.entityOrNull(context.binder().root().subSchemas().getIgnoreCase(schemaName));
    if (schema == null) {
      return List.of();
    }
    // Calcite keeps a model's views as table macros without parameters.
    Set<String> views = CalciteSchema.from(schema).getTablesBasedOnNullaryFunctions().keySet();
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(schema.tables().getNames(LikePattern.any()));
    names.addAll(views);
    Database database = context.catalog().database(schemaName);
    return names.stream()
        .map(name -> new Entry(name, views.contains(name) ? VIEW : kind(database, name)))
        .toList();
  }

  private static String kind(@Nullable Database database, String name) {
    if (database == null) {
      return "table";
    }
    Relation relation = database.get(name);
    if (relation instanceof Relation.InMemory stored) {
      if (stored.table() instanceof BaseTable table) {
        return table.parent() == null ? "table" : "child of " + table.parent().name();
      }
      return SUPERTABLE;
    }
    if (relation instanceof Relation.Configured configured) {
      return configured.table().type();
    }
    Path directory = database.directory();
    boolean isDurable =
        relation instanceof Relation.Durable
            || (relation == null
                && directory != null
                && DurableTable.isAt(directory.resolve(name)));
    return isDurable ? "durable" : relation == null ? "file" : VIEW;
  }

  private List<List<String>> describe(SqlIdentifier name) {
    MemoryTable table = inMemory(name);
    if (table == null) {
      return describe(selectAll(name));
    }
    TableLayout layout = table.layout();
    List<List<String>> rows = new ArrayList<>();
    for (DeclaredColumn field : layout.fields()) {
      Role role = rows.size() == layout.timeColumn() ? Role.TIME : field.rules().role();
      rows.add(row(field.name(), field.type(), role));
    }
    return rows;
  }

  private static List<List<String>> describe(LogicalQuery query) {
    List<Column> columns = columns(query);
    List<List<String>> rows = new ArrayList<>();
    for (Column column : columns) {
      rows.add(
          row(
              column.name(),
              column.type(),
              rows.size() == query.timeColumn() ? Role.TIME : Role.FIELD));
    }
    return rows;
  }

  private static List<String> row(String name, Type type, Role role) {
    return List.of(
        name, type.toString(), role == Role.FIELD ? "" : role.name().toLowerCase(Locale.ROOT));
  }

  public TableDescription describe(TableName name) {
    SqlIdentifier identifier =
        new SqlIdentifier(List.of(name.schema(), name.name()), SqlParserPos.ZERO);
    MemoryTable table = inMemory(identifier);
    if (table == null) {
      LogicalQuery query = selectAll(identifier);
      return new TableDescription(columns(query), query.timeColumn(), List.of(), List.of());
    }
    TableLayout layout = table.layout();
    int width = table instanceof SuperTable ? layout.fields().size() : layout.storedWidth();
    List<Integer> required =
        IntStream.range(0, width)
            .filter(column -> layout.fields().get(column).rules().nulls() != Nulls.ALLOWED)
            .boxed()
            .toList();
    List<Integer> key =
        layout.rules().duplicates() != Duplicates.KEEP && table instanceof BaseTable
            ? Stream.concat(Stream.of(layout.declaredTime()), layout.keys().stream()).toList()
            : layout.rules().uniqueKeys().stream()
                .map(names -> names.stream().map(layout::indexOf).toList())
                .filter(required::containsAll)
                .findFirst()
                .orElse(List.of());
    return new TableDescription(
        layout.columns().subList(0, width), layout.timeColumn(), key, required);
  }

  private @Nullable MemoryTable inMemory(SqlIdentifier name) {
    Database database =
        context.catalog().database(name.isSimple() ? context.schema() : name.names.get(0));
    return database != null
            && name.names.size() <= 2
            && database.get(name.names.get(name.names.size() - 1))
                instanceof Relation.InMemory stored
        ? stored.table()
        : null;
  }

  private LogicalQuery selectAll(SqlNode table) {
    return context.convert(ShortQueries.selectAll(table, null));
  }

  private static List<Column> columns(LogicalQuery query) {
    List<Type> types = Types.ofFields(query.plan().getRowType());
    return IntStream.range(0, types.size())
        .mapToObj(column -> new Column(query.labels().get(column), types.get(column)))
        .toList();
  }
}
