package dev.lockstep.session.internal.write;

import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.dialect.internal.statement.RowChange;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.session.internal.catalog.CatalogChange;
import dev.lockstep.session.internal.command.Command;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.PlannedQuery;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** UPDATE and DELETE: copies a table's rows, changed or left out, into a new table. */
public final class RowChangeCommand implements Command {
  private final CompileContext context;
  private final CompileContext.Place place;
  private final MemoryTable table;
  private final List<Integer> assigned;
  private final int width;
  private final PlannedQuery query;

  public RowChangeCommand(RowChange change, CompileContext context) {
    this.context = context;
    this.place = context.place(change.table());
    this.table = context.memoryTable(place);
    TableLayout layout = table.layout();
    this.assigned = RowShape.find(change.columns(), table.name(), layout, 0, layout.storedWidth());
    this.width = RowShape.width(table);
    this.query = context.plan(change.query(layout.columns().stream().map(Column::name).toList()));
  }

  @Override
  public List<Type> parameterTypes() {
    return query.parameterTypes();
  }

  @Override
  public boolean writesTables() {
    return true;
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    CatalogChange change = new CatalogChange(context.catalog());
    MemoryTable successor = new TableRebuild(place.database(), table, change).emptyCopy();
    Consumer<Batch> sink = change.into(place.database(), successor, Set.of());
    int chosenColumn = table.layout().columns().size();
    long count = 0;
    try (BatchReader rows = query.open(run)) {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        long[] chosen = ((LongVector) batch.column(chosenColumn)).values();
        int[] others = new int[batch.size()];
        int otherCount = 0;
        for (int row = 0; row < batch.size(); row++) {
          if (chosen[row] == 0) {
            others[otherCount++] = row;
          }
        }
        count += batch.size() - otherCount;
        Batch updated = update(batch, chosen, chosenColumn + 1);
        sink.accept(assigned.isEmpty() ? updated.gather(others, otherCount) : updated);
      }
    }
    if (count > 0) {
      change.commit();
      context.forgetPlans();
    }
    return new StatementOutcome.Count(count);
  }

  /** Returns the table's columns, with the new values in the chosen rows. */
  private Batch update(Batch batch, long[] chosen, int firstValue) {
    Vector[] vectors = new Vector[width];
    for (int column = 0; column < width; column++) {
      vectors[column] = batch.column(column);
    }
    for (int i = 0; i < assigned.size(); i++) {
      Column target = table.layout().columns().get(assigned.get(i));
      Vector values =
          RowShape.convert(
              batch.column(firstValue + i),
              query.columns().get(firstValue + i),
              target,
              context.language());
      VectorBuilder mixed = new VectorBuilder(target.type(), batch.size());
      for (int row = 0; row < batch.size(); row++) {
        mixed.addFrom(chosen[row] == 0 ? vectors[assigned.get(i)] : values, row);
      }
      vectors[assigned.get(i)] = mixed.build();
    }
    return new Batch(batch.size(), vectors);
  }
}
