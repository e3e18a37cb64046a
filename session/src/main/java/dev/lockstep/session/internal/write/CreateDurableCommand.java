package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.catalog.ReachableFiles;
import dev.lockstep.adapter.internal.durable.DurableTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.statement.ParsedStatement;
import dev.lockstep.dialect.internal.statement.ParsedStatement.IfTaken;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.catalog.Relation;
import dev.lockstep.session.internal.catalog.SinkTable;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes a table in a folder, or with IF NOT EXISTS names the one that is there. */
record CreateDurableCommand(
    CompileContext context,
    ParsedStatement.CreateDurable create,
    TableLayout layout,
    @Nullable PlannedQuery query)
    implements Command {
  @Override
  public List<Type> parameterTypes() {
    return query == null ? List.of() : query.parameterTypes();
  }

  @Override
  public boolean writesTables() {
    return true;
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    CompileContext now = context.fresh(run);
    CompileContext.Place place = now.place(create.name());
    ReachableFiles files = ReachableFiles.of(now.environment());
    Path folder = files.folder(create.location());
    checkName(now, place, folder);
    long[] count = {0};
    boolean created =
        !DurableTable.isAt(folder)
            && files.createDurable(
                create.location(),
                layout,
                sink -> count[0] = fill(new SinkTable(place.name(), sink, layout), run));
    if (!created && create.ifTaken() != IfTaken.SKIP) {
      throw place.fault(
          "The folder "
              + Values.quote(create.location())
              + " holds a table already; write IF NOT EXISTS to use it");
    }
    CatalogChange change = new CatalogChange(now.catalog());
    change.put(place.database(), new Relation.Durable(place.name(), folder));
    change.commit();
    return new StatementOutcome.Count(created ? count[0] : 0);
  }

  /** Even IF NOT EXISTS must not leave the name to a table that keeps its rows elsewhere. */
  private static void checkName(CompileContext now, CompileContext.Place place, Path folder) {
    Relation relation = now.relation(place);
    DurableTable durable = now.binder().durable(place.database(), place.name());
    if (durable != null
        ? !isSame(durable.path(), folder)
        : relation != null && !(relation instanceof Relation.Durable)) {
      throw place.fault(
          place.name() + " exists already, and not at this LOCATION; choose another name");
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one, other);
    } catch (IOException e) {
      return false;
    }
  }

  private long fill(SinkTable table, CommandRun run) {
    long count = 0;
    try (SinkLoad load = new SinkLoad(table, run)) {
      try (BatchReader rows = query == null ? Readers.EMPTY : query.open(run)) {
        for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
          load.accept(batch);
          count += batch.size();
        }
      }
      load.commit();
    }
    return count;
  }
}
