package dev.lockstep.server.internal.meta;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.jdbc.internal.driver.CatalogListings;
import dev.lockstep.jdbc.internal.driver.ResultCursor;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.serving.ServedQuery;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.apache.calcite.avatica.Meta.Frame;
import org.apache.calcite.avatica.Meta.MetaResultSet;
import org.apache.calcite.avatica.Meta.StatementHandle;
import org.apache.calcite.avatica.remote.TypedValue;
import org.jspecify.annotations.Nullable;

/** A client's statement, plain or prepared, and the query that it ran last. */
final class RemoteStatement {
  private final RemoteConnection client;
  private final String preparedSql;
  private final @Nullable PreparedSql prepared;
  private final long preparedMaxRows;
  private volatile @Nullable ServedQuery query;
  private volatile @Nullable ResultFrames result;
  private boolean closed;

  RemoteStatement(RemoteConnection client) {
    this(client, "", null, 0);
  }

  RemoteStatement(
      RemoteConnection client, String sql, @Nullable PreparedSql prepared, long maxRows) {
    this.client = client;
    this.preparedSql = sql;
    this.prepared = prepared;
    this.preparedMaxRows = maxRows;
  }

  MetaResultSet executeText(
      StatementHandle handle, String sql, long maxRows, int frameRows, RemoteCaller caller) {
    ServedQuery run = begin(sql, caller);
    StatementOutcome outcome =
        run.execute(
            () -> execute(client.session().prepare(sql, run.cancellation()), List.of(), run));
    return respond(handle, run, outcome, maxRows, frameRows);
  }

  MetaResultSet executePrepared(
      StatementHandle handle, List<TypedValue> values, int frameRows, RemoteCaller caller) {
    ServedQuery run = begin(preparedSql, caller);
    StatementOutcome outcome = run.execute(() -> execute(prepared(), values, run));
    return respond(handle, run, outcome, preparedMaxRows, frameRows);
  }

  long[] executeTexts(List<String> texts, RemoteCaller caller) {
    long[] counts = new long[texts.size()];
    for (int i = 0; i < counts.length; i++) {
      String sql = texts.get(i);
      ServedQuery run = begin(sql, caller);
      counts[i] =
          run.step(
                  () ->
                      executeBatch(
                          client.session().prepare(sql, run.cancellation()),
                          List.of(List.of()),
                          run))[0];
    }
    return counts;
  }

  long[] executePreparedBatch(List<List<TypedValue>> batch, RemoteCaller caller) {
    ServedQuery run = begin(preparedSql, caller);
    return run.step(() -> executeBatch(prepared(), batch, run));
  }

  /** Makes the listing of a table's key the result to fetch. */
  void openPrimaryKeys(@Nullable String schema, @Nullable String table, RemoteCaller caller) {
    ServedQuery run = begin("getPrimaryKeys", caller);
    open(run, run.step(() -> new CatalogListings(client.session()).primaryKeys(schema, table)), 0);
  }

  private ResultFrames open(ServedQuery run, StatementOutcome.Rows rows, long maxRows) {
    run.open(new ResultCursor(rows.reader(), run.cancellation(), Math.max(0, maxRows)));
    ResultFrames frames = new ResultFrames(run, rows.columns(), zone());
    result = frames;
    return frames;
  }

  Frame fetch(long offset, int frameRows, RemoteCaller caller) {
    ResultFrames frames = result;
    if (frames == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, "The statement has no result to fetch");
    }
    caller.guard(frames.query().cancellation());
    return frames.fetch(offset, frameRows);
  }

  private StatementOutcome execute(
      PreparedSql statement, List<TypedValue> values, ServedQuery run) {
    return statement.execute(
        AvaticaValues.arguments(values, statement, zone()), run.cancellation());
  }

  private long[] executeBatch(
      PreparedSql statement, List<List<TypedValue>> batch, ServedQuery run) {
    if (!statement.columns().isEmpty()) {
      throw new LockstepException(Code.INVALID_STATEMENT, "A batch cannot hold a query");
    }
    List<List<ParameterValue>> rows =
        batch.stream().map(values -> AvaticaValues.arguments(values, statement, zone())).toList();
    long[] counts = statement.executeBatch(rows, run.cancellation());
    client.connection().noteWrite();
    run.succeed(Arrays.stream(counts).sum());
    return counts;
  }

  private MetaResultSet respond(
      StatementHandle handle,
      ServedQuery run,
      StatementOutcome outcome,
      long maxRows,
      int frameRows) {
    if (outcome instanceof StatementOutcome.Rows rows) {
      ResultFrames frames = open(run, rows, maxRows);
      return MetaResultSet.create(
          handle.connectionId,
          handle.id,
          true,
          AvaticaValues.signature(run.sql(), rows.columns(), prepared),
          frames.fetch(0, frameRows));
    }
    long count = ((StatementOutcome.Count) outcome).rows();
    client.connection().noteWrite();
    return MetaResultSet.count(handle.connectionId, handle.id, count);
  }

  private PreparedSql prepared() {
    if (prepared == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, "The statement was not prepared");
    }
    return prepared;
  }

  private ZoneId zone() {
    return client.session().settings().zone();
  }

  private synchronized ServedQuery begin(String sql, RemoteCaller caller) {
    if (closed) {
      throw new LockstepException(Code.CANCELLED, "The statement is closed");
    }
    stop("The statement was run again");
    ServedQuery run = client.begin(sql);
    caller.guard(run.cancellation());
    query = run;
    result = new ResultFrames(run, List.of(), zone());
    return run;
  }

  void stop(String reason) {
    ServedQuery run = query;
    if (run != null && run.isRunning()) {
      run.stop(new LockstepException(Code.CANCELLED, reason));
    }
  }

  synchronized void close() {
    closed = true;
    stop("The statement was closed");
  }
}
