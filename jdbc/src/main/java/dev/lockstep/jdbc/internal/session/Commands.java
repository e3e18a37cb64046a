package dev.lockstep.jdbc.internal.session;

import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.dialect.internal.statement.RowChange;
import dev.lockstep.dialect.internal.statement.Statement;
import dev.lockstep.dialect.internal.statement.Statements;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/** Turns each kind of statement into its command. */
final class Commands {
  /** A command, and the context that knows whether it is still current. */
  record Compiled(Command command, Context context) {}

  private Commands() {}

  static Compiled compile(String sql, Context context) {
    return new Compiled(compile(Statements.parse(sql, context.language()), sql, context), context);
  }

  private static Command compile(Statement statement, String sql, Context context) {
    if (statement instanceof Statement.Query query) {
      return context.plan(query.query());
    }
    if (statement instanceof Statement.Explain explain) {
      return explain(explain, context);
    }
    if (statement instanceof Statement.Copy copy) {
      return copy(copy, context);
    }
    if (statement instanceof Statement.Use use) {
      return run -> {
        run.session().use(use.name().getSimple());
        return new Outcome.Count(0);
      };
    }
    if (statement instanceof Statement.NoEffect) {
      return run -> new Outcome.Count(0);
    }
    Command listing = new Listings(context).command(statement);
    if (listing != null) {
      return listing;
    }
    context.access().checkWritesTables();
    if (statement instanceof Statement.Insert insert) {
      return InsertCommand.of(insert, context);
    }
    if (statement instanceof Statement.CreateChildren children) {
      return InsertCommand.of(children, context);
    }
    if (statement instanceof RowChange change) {
      return new RowChangeCommand(change, context);
    }
    if (statement instanceof Statement.Alter alter) {
      return AlterCommand.of(alter, context);
    }
    return new Definitions(context).command(statement, sql);
  }

  private static Command explain(Statement.Explain explain, Context context) {
    PlannedQuery query = context.plan(explain.query());
    List<Column> columns = List.of(new Column("plan", Type.TEXT));
    return new Simple(
        columns,
        query.parameterTypes(),
        false,
        run -> {
          String text = explain.analyze() ? query.analyze(run) : query.plan().explain();
          return Listings.rows(columns, List.of(List.of(text.stripTrailing())));
        });
  }

  private static Command copy(Statement.Copy copy, Context context) {
    context.access().checkWritesFiles();
    PlannedQuery query = context.plan(copy.query());
    return new Simple(
        List.of(),
        query.parameterTypes(),
        false,
        run -> {
          try (BatchReader rows = query.open(run)) {
            return new Outcome.Count(
                FileAccess.of(context.fresh(run).environment())
                    .write(copy.path(), copy.options(), query.columns(), rows));
          }
        });
  }

  /** Returns a command that changes tables and gives a count. */
  static Command writing(List<Type> parameterTypes, ToLongFunction<Run> work) {
    return new Simple(
        List.of(), parameterTypes, true, run -> new Outcome.Count(work.applyAsLong(run)));
  }

  /** A command that needs no class of its own. */
  record Simple(
      List<Column> columns,
      List<Type> parameterTypes,
      boolean writesTables,
      Function<Run, Outcome> work)
      implements Command {

    @Override
    public Outcome run(Run run) {
      return work.apply(run);
    }
  }
}
