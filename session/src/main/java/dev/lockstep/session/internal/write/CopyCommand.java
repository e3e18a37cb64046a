package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.catalog.ReachableFiles;
import dev.lockstep.adapter.internal.catalog.SourceEnvironment;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlIdentifier;

/** Writes a query's rows to a file, or to a folder for each value of some columns. */
public final class CopyCommand implements Command {
  private final ParsedStatement.Copy copy;
  private final CompileContext context;
  private final PlannedQuery query;
  private final List<Integer> keys = new ArrayList<>();

  public CopyCommand(ParsedStatement.Copy copy, CompileContext context) {
    context.access().checkWritesFiles();
    this.copy = copy;
    this.context = context;
    this.query = context.plan(copy.query());
    copy.partitionBy().forEach(name -> keys.add(find(name)));
  }

  private int find(SqlIdentifier name) {
    List<Column> columns = query.columns();
    int[] found =
        IntStream.range(0, columns.size())
            .filter(i -> columns.get(i).name().equalsIgnoreCase(name.getSimple()))
            .toArray();
    String fault;
    if (found.length != 1) {
      fault =
          "The rows have " + (found.length == 0 ? "no column " : "several columns named ") + name;
    } else if (keys.contains(found[0])) {
      fault = name + " is named twice";
    } else if (columns.get(found[0]).type().equals(Type.OTHER)) {
      fault = "The nested column " + name + " cannot name a folder";
    } else {
      return found[0];
    }
    throw new StatementException(name.getParserPosition(), fault);
  }

  @Override
  public List<Type> parameterTypes() {
    return query.parameterTypes();
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    SourceEnvironment environment = context.fresh(run).environment();
    ReachableFiles files = ReachableFiles.of(environment);
    try (BatchReader rows = query.open(run)) {
      return new StatementOutcome.Count(
          keys.isEmpty()
              ? files.write(copy.path(), copy.options(), query.columns(), rows)
              : files
                  .partitioned(copy.path(), copy.options(), query.columns(), keys)
                  .write(rows, run.execution(List.of()), environment.zone()));
    }
  }
}
