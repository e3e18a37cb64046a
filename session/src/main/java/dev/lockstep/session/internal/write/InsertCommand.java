package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.ParsedStatement.Row;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.catalog.SinkTable;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Adds rows to tables and children to supertables: all of them or none. */
public final class InsertCommand implements Command {
  private final CompileContext context;
  private final GivenValues values;
  private final List<Target> targets = new ArrayList<>();
  private final List<ChildTable> children = new ArrayList<>();
  private List<Type> parameterTypes = List.of();

  /** The only target, if that is not in memory. */
  private @Nullable SinkTable outside;

  /** The rows for a table in memory, for a child that may have to be made, or else for a sink. */
  private record Target(
      CompileContext.Place place,
      @Nullable MemoryTable table,
      @Nullable ChildTable child,
      RowShape shape,
      List<Row> rows,
      @Nullable PlannedQuery query) {}

  private InsertCommand(CompileContext context) {
    this.context = context;
    this.values = new GivenValues(context.language());
  }

  public static Command of(ParsedStatement.Insert insert, CompileContext context) {
    InsertCommand command = new InsertCommand(context);
    insert.insertions().forEach(command::addTarget);
    return command.planned();
  }

  public static Command of(ParsedStatement.CreateChildren create, CompileContext context) {
    InsertCommand command = new InsertCommand(context);
    for (ParsedStatement.Child child : create.children()) {
      command.children.add(new ChildTable(child, context, command.values));
    }
    return command.planned();
  }

  private Command planned() {
    values.plan(context);
    parameterTypes = values.parameterTypes();
    return this;
  }

  private void addTarget(ParsedStatement.Insertion insertion) {
    CompileContext.Place place = context.place(insertion.table());
    ChildTable child =
        insertion.child() == null ? null : new ChildTable(insertion.child(), context, values);
    SinkTable sink = child == null ? context.binder().sink(place.database(), place.name()) : null;
    if (outside != null || (sink != null && !targets.isEmpty())) {
      throw place.fault("A table outside memory needs an INSERT of its own, to take effect whole");
    }
    outside = sink;
    MemoryTable table = child == null && sink == null ? context.memoryTable(place) : null;
    TableLayout layout =
        table != null
            ? table.layout()
            : sink != null ? sink.layout() : Objects.requireNonNull(child).layout();
    int width = table == null ? layout.storedWidth() : RowShape.width(table);
    PlannedQuery query = insertion.query() == null ? null : context.plan(insertion.query());
    List<SqlIdentifier> names = insertion.columns();
    if (query != null && insertion.byName()) {
      SqlParserPos position = insertion.table().getParserPosition();
      names = query.columns().stream().map(c -> new SqlIdentifier(c.name(), position)).toList();
    }
    List<Integer> columns =
        names.isEmpty()
            ? IntStream.range(0, width).boxed().toList()
            : RowShape.find(names, place.name(), layout, 0, width);
    if (table instanceof SuperTable && (names.isEmpty() || !columns.contains(width - 1))) {
      throw place.fault(
          place.name()
              + " is a supertable; insert into a child, or list the columns with tbname among them");
    }
    RowShape shape = new RowShape(layout, width, columns, values, context.language());
    for (Row row : insertion.rows()) {
      checkSize("The row", row.values().size(), shape, row.position());
      shape.declare(row.values());
    }
    if (query != null) {
      checkSize("The query", query.columns().size(), shape, insertion.table().getParserPosition());
      values.declare(query);
    }
    targets.add(new Target(place, table, child, shape, insertion.rows(), query));
  }

  private static void checkSize(String what, int size, RowShape shape, SqlParserPos position) {
    if (size != shape.size()) {
      throw new StatementException(
          position, what + " gives " + size + " values for " + shape.size() + " columns");
    }
  }

  @Override
  public List<Type> parameterTypes() {
    return parameterTypes;
  }

  @Override
  public boolean writesTables() {
    return true;
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    return new StatementOutcome.Count(runAll(List.of(run))[0]);
  }

  /** Makes one change of several runs, and returns how many rows each added. */
  public long[] runAll(List<CommandRun> runs) {
    CatalogChange change = new CatalogChange(context.catalog());
    if (outside == null || runs.isEmpty()) {
      long[] counts = load(runs, change, null);
      change.commit();
      return counts;
    }
    try (SinkLoad load = new SinkLoad(outside, runs.get(0))) {
      long[] counts = load(runs, change, load);
      load.commit();
      return counts;
    }
  }

  private long[] load(List<CommandRun> runs, CatalogChange change, @Nullable SinkLoad sink) {
    List<Loader> loaders =
        targets.stream().map(target -> new Loader(target, change, sink)).toList();
    long[] counts = new long[runs.size()];
    for (int i = 0; i < counts.length; i++) {
      CommandRun run = runs.get(i);
      run.cancellation().check();
      GivenValues.Bound bound = values.bind(run);
      children.forEach(child -> child.create(change, bound));
      for (Loader loader : loaders) {
        counts[i] += loader.load(run, bound);
        if (loaders.size() > 1) {
          // Two targets may be one table, whose rows must arrive in order.
          loader.finish();
        }
      }
    }
    loaders.forEach(Loader::finish);
    return counts;
  }

  /** Sends one target's rows to a change. */
  private static final class Loader {
    private final Target target;
    private final CatalogChange change;
    private final BatchBuilder builder;
    private @Nullable Consumer<Batch> sink;

    Loader(Target target, CatalogChange change, @Nullable SinkLoad outside) {
      this.sink = outside;
      this.target = target;
      this.change = change;
      this.builder =
          target.shape().newBuilder(Math.min(target.rows().size(), Resources.DEFAULT_BATCH_SIZE));
    }

    long load(CommandRun run, GivenValues.Bound bound) {
      if (target.child() != null) {
        // Parameters may give each run other tags, but the first makes the child.
        open(target.child().open(change, bound));
      } else if (target.table() != null) {
        open(target.table());
      }
      PlannedQuery query = target.query();
      if (query != null) {
        return target.shape().copy(query.open(run), query.columns(), bound, sink());
      }
      for (Row row : target.rows()) {
        target.shape().add(row.values(), bound, builder);
        if (builder.size() == Resources.DEFAULT_BATCH_SIZE) {
          sink().accept(builder.build());
        }
      }
      return target.rows().size();
    }

    private void open(MemoryTable table) {
      if (sink == null) {
        sink = change.into(target.place().database(), table, target.shape().omitted());
      }
    }

    private Consumer<Batch> sink() {
      return Objects.requireNonNull(sink);
    }

    void finish() {
      if (builder.size() > 0) {
        sink().accept(builder.build());
      }
      sink = null;
    }
  }
}
