package dev.lockstep.jdbc.internal.session;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;
import org.apache.calcite.sql.SqlNode;

/** A query. It is the one kind of command that sessions share through the plan cache. */
final class QueryCommand implements Command {
  private final Context context;
  private final PlannedQuery query;

  QueryCommand(String sql, SqlNode syntax, Context context) {
    this.context = context;
    this.query = context.plan(syntax);
  }

  @Override
  public List<Column> columns() {
    return query.columns();
  }

  @Override
  public List<Type> parameterTypes() {
    return query.parameterTypes();
  }

  @Override
  public boolean isCurrent() {
    return context.isCurrent();
  }

  @Override
  public Outcome run(Run run) {
    return new Outcome.Rows(
        query.columns(),
        query.timeColumn(),
        query.open(run),
        run.cancellation().progress()::fraction);
  }
}
