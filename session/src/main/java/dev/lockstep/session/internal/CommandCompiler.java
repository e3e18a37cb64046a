package dev.lockstep.session.internal;

import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.RowChange;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.SimpleCommand;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.listing.CatalogLister;
import dev.lockstep.session.internal.write.AlterCommand;
import dev.lockstep.session.internal.write.CopyCommand;
import dev.lockstep.session.internal.write.DefinitionCommands;
import dev.lockstep.session.internal.write.InsertCommand;
import dev.lockstep.session.internal.write.RowChangeCommand;
import java.util.List;

/** Turns each kind of statement into its command. */
final class CommandCompiler {
  /** A command, and the context that knows whether it is still current. */
  record Compiled(Command command, CompileContext context) {}

  private CommandCompiler() {}

  static Compiled compile(String sql, CompileContext context) {
    return new Compiled(
        compile(
            StatementParser.parse(sql, context.language(), context.environment().checkCancelled()),
            sql,
            context),
        context);
  }

  private static Command compile(ParsedStatement statement, String sql, CompileContext context) {
    if (statement instanceof ParsedStatement.Query query) {
      return context.plan(query.query());
    }
    if (statement instanceof ParsedStatement.Explain explain) {
      return explain(explain, context);
    }
    if (statement instanceof ParsedStatement.Copy copy) {
      return new CopyCommand(copy, context);
    }
    if (statement instanceof ParsedStatement.Use use) {
      return run -> {
        run.session().use(use.name().getSimple());
        return new StatementOutcome.Count(0);
      };
    }
    if (statement instanceof ParsedStatement.SetProperties set) {
      return run -> {
        set.properties().forEach(name -> run.session().set(name, set.value()));
        return new StatementOutcome.Count(0);
      };
    }
    if (statement instanceof ParsedStatement.NoEffect) {
      return run -> new StatementOutcome.Count(0);
    }
    Command listing = new CatalogLister(context).command(statement);
    if (listing != null) {
      return listing;
    }
    context.access().checkWritesTables();
    if (statement instanceof ParsedStatement.Insert insert) {
      return InsertCommand.of(insert, context);
    }
    if (statement instanceof ParsedStatement.CreateChildren children) {
      return InsertCommand.of(children, context);
    }
    if (statement instanceof RowChange change) {
      return new RowChangeCommand(change, context);
    }
    if (statement instanceof ParsedStatement.Alter alter) {
      return AlterCommand.of(alter, context);
    }
    return new DefinitionCommands(context).command(statement, sql);
  }

  private static Command explain(ParsedStatement.Explain explain, CompileContext context) {
    PlannedQuery query = context.plan(explain.query());
    List<Column> columns = List.of(new Column("plan", Type.TEXT));
    return new SimpleCommand(
        columns,
        query.parameterTypes(),
        false,
        run -> {
          String text = explain.analyze() ? query.analyze(run) : query.plan().explain();
          return CatalogLister.rows(columns, List.of(List.of(text.stripTrailing())));
        });
  }
}
