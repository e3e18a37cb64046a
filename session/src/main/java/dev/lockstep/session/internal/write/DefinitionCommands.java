package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.memory.DeclaredColumn;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.catalog.ColumnLabels;
import dev.lockstep.session.internal.catalog.Database;
import dev.lockstep.session.internal.catalog.Relation;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.SessionState;
import dev.lockstep.session.internal.command.SimpleCommand;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.ToLongBiFunction;
import org.apache.calcite.sql.SqlIdentifier;

/**
 * The commands that make, empty and remove databases, tables, views and macros. Whether a name is
 * free is decided when the command runs.
 */
public final class DefinitionCommands {
  private final CompileContext context;

  public DefinitionCommands(CompileContext context) {
    this.context = context;
  }

  public Command command(ParsedStatement statement, String sql) {
    if (statement instanceof ParsedStatement.CreateTable create) {
      return createTable(create);
    }
    if (statement instanceof ParsedStatement.CreateTableAs create) {
      return createTableAs(create);
    }
    if (statement instanceof ParsedStatement.CreateTableLike create) {
      TableLayout original = layoutOf(create.original());
      return createEmpty(create.name(), create.ifTaken(), original.fields(), original.rules());
    }
    if (statement instanceof ParsedStatement.CreateDurable create) {
      return createDurable(create);
    }
    if (statement instanceof ParsedStatement.CreateView create) {
      return createView(create, sql);
    }
    if (statement instanceof ParsedStatement.CreateMacro create) {
      return SimpleCommand.writing(List.of(), run -> createMacro(create));
    }
    if (statement instanceof ParsedStatement.DropMacro drop) {
      return removing(run -> dropMacro(drop));
    }
    if (statement instanceof ParsedStatement.Drop drop) {
      return removing(run -> drop(drop));
    }
    if (statement instanceof ParsedStatement.Truncate truncate) {
      return removing(run -> truncate(truncate));
    }
    if (statement instanceof ParsedStatement.DropDatabase drop) {
      return removing(run -> dropDatabase(drop, run.session()));
    }
    return SimpleCommand.writing(
        List.of(), run -> createDatabase((ParsedStatement.CreateDatabase) statement));
  }

  private long createMacro(ParsedStatement.CreateMacro create) {
    CompileContext.Place place = context.place(create.name());
    if (!place.database().macros().containsKey(place.name())
        || create.ifTaken() == IfTaken.REPLACE) {
      place.database().setMacro(place.name(), create.macro());
    } else if (create.ifTaken() == IfTaken.FAIL) {
      throw taken(place);
    }
    return 0;
  }

  private void dropMacro(ParsedStatement.DropMacro drop) {
    CompileContext.Place place = context.place(drop.name());
    if (!drop.ifExists() && !place.database().macros().containsKey(place.name())) {
      throw place.fault("There is no macro " + place.name() + " in " + place.database().name());
    }
    place.database().setMacro(place.name(), null);
  }

  private long createDatabase(ParsedStatement.CreateDatabase create) {
    String name = create.name().getSimple();
    if (context.catalog().schemaName(name) == null) {
      context.catalog().add(new Database(name, create.timeDigits(), null));
    } else if (create.ifTaken() != IfTaken.SKIP) {
      throw new StatementException(
          create.name().getParserPosition(), "The database " + name + " exists already");
    }
    return 0;
  }

  private void dropDatabase(ParsedStatement.DropDatabase drop, SessionState session) {
    String name = drop.name().getSimple();
    Database database = context.catalog().database(name);
    if (database != null && database.isMadeBySql()) {
      context.catalog().remove(database);
      if (session.schema().equals(database.name())) {
        session.useDefaultSchema();
      }
    } else if (context.catalog().schemaName(name) != null) {
      throw new StatementException(
          drop.name().getParserPosition(),
          "Only a database made by CREATE DATABASE can be dropped, and " + name + " was not");
    } else if (!drop.ifExists()) {
      throw new StatementException(
          drop.name().getParserPosition(), CompileContext.noSuchDatabase(name));
    }
  }

  private Command createTable(ParsedStatement.CreateTable create) {
    return createEmpty(create.name(), create.ifTaken(), fieldsOf(create), create.rules());
  }

  private List<DeclaredColumn> fieldsOf(ParsedStatement.CreateTable create) {
    Database database = context.place(create.name()).database();
    return create.columns().stream()
        .map(column -> TableDraft.declare(column, database, context))
        .toList();
  }

  private TableLayout layoutOf(SqlIdentifier name) {
    CompileContext.Place place = context.place(name);
    DurableTable durable = context.binder().durable(place.database(), place.name());
    return durable != null ? durable.layout() : context.memoryTable(place).layout();
  }

  private Command createDurable(ParsedStatement.CreateDurable create) {
    if (create.table() instanceof ParsedStatement.CreateTableAs filled) {
      PlannedQuery query = context.plan(filled.query());
      return new CreateDurableCommand(context, create, draftOf(filled, query).layout(), query);
    }
    TableLayout layout =
        create.table() instanceof ParsedStatement.CreateTable declared
            ? new TableLayout(fieldsOf(declared), declared.rules())
            : layoutOf(((ParsedStatement.CreateTableLike) create.table()).original());
    return new SimpleCommand(
        List.of(),
        List.of(),
        true,
        run -> {
          checkDefaults(layout, run);
          return new CreateDurableCommand(context, create, layout, null).run(run);
        });
  }

  private Command createEmpty(
      SqlIdentifier name, IfTaken ifTaken, List<DeclaredColumn> fields, TableRules rules) {
    CompileContext.Place place = context.place(name);
    return creating(
        place,
        ifTaken,
        List.of(),
        (change, run) -> {
          MemoryTable table = MemoryTable.empty(place.name(), new TableLayout(fields, rules));
          checkDefaults(table.layout(), run);
          change.put(place.database(), table);
          return 0;
        });
  }

  /** A default that cannot be computed should fail now, and not in some later INSERT. */
  private void checkDefaults(TableLayout layout, CommandRun run) {
    GivenValues values = new GivenValues(context.language());
    RowShape shape =
        new RowShape(layout, layout.storedWidth(), List.of(), values, context.language());
    values.plan(context.fresh(run));
    shape.add(List.of(), values.bind(run), shape.newBuilder(1));
  }

  private TableDraft draftOf(ParsedStatement.CreateTableAs create, PlannedQuery query) {
    CompileContext.Place place = context.place(create.name());
    List<Column> columns = query.columns();
    List<String> names =
        ColumnLabels.forTable(columns.stream().map(Column::name).toList(), create.columnNames());
    List<DeclaredColumn> plain = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      plain.add(new DeclaredColumn(names.get(i), columns.get(i).type(), ColumnRules.PLAIN));
    }
    TableDraft fields = new TableDraft(place.name(), plain, TableRules.PLAIN);
    if (create.timeColumn() != null) {
      fields.setTime(create.timeColumn());
    }
    if (!create.keys().isEmpty()) {
      fields.setKeys(create.keys());
    }
    return fields;
  }

  private Command createTableAs(ParsedStatement.CreateTableAs create) {
    CompileContext.Place place = context.place(create.name());
    PlannedQuery query = context.plan(create.query());
    TableDraft fields = draftOf(create, query);
    return creating(
        place,
        create.ifTaken(),
        query.parameterTypes(),
        (change, run) -> {
          MemoryTable table = MemoryTable.empty(place.name(), fields.layout());
          change.put(place.database(), table);
          Consumer<Batch> sink = change.into(place.database(), table, Set.of());
          long count = 0;
          try (BatchReader rows = query.open(run)) {
            for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
              sink.accept(batch);
              count += batch.size();
            }
          }
          return count;
        });
  }

  private Command createView(ParsedStatement.CreateView create, String sql) {
    CompileContext.Place place = context.place(create.name());
    LogicalQuery query = context.convert(create.query());
    ColumnLabels.forTable(query.labels(), create.columnNames());
    if (!query.parameterTypes().isEmpty()) {
      throw place.fault("A view cannot have parameters");
    }
    if (context.binder().hasOpened(place.database(), place.name())) {
      throw create.ifTaken() == IfTaken.FAIL && context.relation(place) != null
          ? taken(place)
          : place.fault("The view " + place.name() + " would read itself; give it another name");
    }
    return creating(
        place,
        create.ifTaken(),
        List.of(),
        (change, run) -> {
          change.put(
              place.database(),
              new Relation.View(place.name(), sql, context.schema(), context.language()));
          return 0;
        });
  }

  /** Returns a command that does its work if the name is free or may be taken over. */
  private Command creating(
      CompileContext.Place place,
      IfTaken ifTaken,
      List<Type> parameterTypes,
      ToLongBiFunction<CatalogChange, CommandRun> work) {
    return SimpleCommand.writing(
        parameterTypes,
        run -> {
          Relation existing = place.database().get(place.name());
          if (ifTaken == IfTaken.SKIP && context.fresh(run).exists(place)) {
            return 0;
          }
          // A table in memory that hid a durable one would take its rows, and lose them.
          CompileContext now = context.fresh(run);
          if (ifTaken == IfTaken.FAIL
              && now.binder().durable(place.database(), place.name()) != null) {
            throw place.fault(
                place.name() + " exists already, in a folder; write IF NOT EXISTS to use it");
          }
          now.refuseDurable(place);
          if (existing != null && (ifTaken == IfTaken.FAIL || !isMadeBySql(existing))) {
            throw taken(place);
          }
          CatalogChange change = new CatalogChange(context.catalog());
          long count = work.applyAsLong(change, run);
          change.commit();
          if (existing != null) {
            context.forgetPlans();
          }
          return count;
        });
  }

  private static boolean isMadeBySql(Relation relation) {
    return relation instanceof Relation.InMemory || relation instanceof Relation.View;
  }

  static StatementException taken(CompileContext.Place place) {
    return place.fault(
        place.name() + " exists already; drop it first, or write IF NOT EXISTS to keep it");
  }

  private Command removing(Consumer<CommandRun> work) {
    return SimpleCommand.writing(
        List.of(),
        run -> {
          work.accept(run);
          context.forgetPlans();
          return 0;
        });
  }

  private void drop(ParsedStatement.Drop drop) {
    CatalogChange change = new CatalogChange(context.catalog());
    for (CompileContext.Place place : existing(drop.names(), drop.ifExists())) {
      Relation relation = context.relation(place);
      if (!drop.views()) {
        context.refuseDurable(place);
        if (relation instanceof Relation.Durable) {
          change.remove(place.database(), place.name());
          continue;
        }
      }
      if (drop.ifExists() && (relation == null || !isMadeBySql(relation))) {
        // A script that begins by dropping its tables means to hide any file of the same name.
        continue;
      }
      if (!drop.views()) {
        context.memoryTable(place);
      } else if (!(relation instanceof Relation.View)) {
        throw place.fault("There is no view " + place.name() + " in " + place.database().name());
      }
      change.remove(place.database(), place.name());
    }
    change.commit();
  }

  private void truncate(ParsedStatement.Truncate truncate) {
    CatalogChange change = new CatalogChange(context.catalog());
    for (CompileContext.Place place : existing(truncate.tables(), truncate.ifExists())) {
      MemoryTable table = context.memoryTable(place);
      new TableRebuild(place.database(), table, change).emptyCopy();
    }
    change.commit();
  }

  /** Returns the places of some names, without the free ones if those are to be passed over. */
  private List<CompileContext.Place> existing(List<SqlIdentifier> names, boolean ifExists) {
    return names.stream()
        .filter(name -> !ifExists || name.isSimple() || hasSchema(name))
        .map(context::place)
        .filter(place -> !ifExists || context.exists(place))
        .toList();
  }

  private boolean hasSchema(SqlIdentifier name) {
    return context.catalog().schemaName(name.names.get(0)) != null;
  }
}
