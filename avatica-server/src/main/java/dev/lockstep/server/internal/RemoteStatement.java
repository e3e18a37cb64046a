package dev.lockstep.server.internal;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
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
  private final Client client;
  private final String preparedSql;
  private final @Nullable PreparedSql prepared;
  private final long preparedMaxRows;
  private volatile @Nullable Query query;
  private boolean closed;

  RemoteStatement(Client client) {
    this(client, "", null, 0);
  }

  RemoteStatement(Client client, String sql, @Nullable PreparedSql prepared, long maxRows) {
    this.client = client;
    this.preparedSql = sql;
    this.prepared = prepared;
    this.preparedMaxRows = maxRows;
  }

  MetaResultSet executeText(
      StatementHandle handle, String sql, long maxRows, int frameRows, Exchange exchange) {
    Query run = begin(sql, exchange);
    StatementOutcome outcome =
        run.step(() -> execute(client.session().prepare(sql, run.cancellation()), List.of(), run));
    return respond(handle, run, outcome, maxRows, frameRows);
  }

  MetaResultSet executePrepared(
      StatementHandle handle, List<TypedValue> values, int frameRows, Exchange exchange) {
    Query run = begin(preparedSql, exchange);
    StatementOutcome outcome = run.step(() -> execute(prepared(), values, run));
    return respond(handle, run, outcome, preparedMaxRows, frameRows);
  }

  long[] executeTexts(List<String> texts, Exchange exchange) {
    long[] counts = new long[texts.size()];
    for (int i = 0; i < counts.length; i++) {
      String sql = texts.get(i);
      Query run = begin(sql, exchange);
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

  long[] executePreparedBatch(List<List<TypedValue>> batch, Exchange exchange) {
    Query run = begin(preparedSql, exchange);
    return run.step(() -> executeBatch(prepared(), batch, run));
  }

  Frame fetch(long offset, int frameRows, Exchange exchange) {
    Query run = query;
    if (run == null) {
      throw new LockstepException(Code.INVALID_STATEMENT, "The statement has no result to fetch");
    }
    exchange.guard(run.cancellation());
    return run.fetch(offset, frameRows);
  }

  private StatementOutcome execute(PreparedSql statement, List<TypedValue> values, Query run) {
    return statement.execute(Wire.arguments(values, statement, zone()), run.cancellation());
  }

  private long[] executeBatch(PreparedSql statement, List<List<TypedValue>> batch, Query run) {
    if (!statement.columns().isEmpty()) {
      throw new LockstepException(Code.INVALID_STATEMENT, "A batch cannot hold a query");
    }
    List<List<ParameterValue>> rows =
        batch.stream().map(values -> Wire.arguments(values, statement, zone())).toList();
    long[] counts = statement.executeBatch(rows, run.cancellation());
    wrote(run, Arrays.stream(counts).sum());
    return counts;
  }

  private MetaResultSet respond(
      StatementHandle handle, Query run, StatementOutcome outcome, long maxRows, int frameRows) {
    if (outcome instanceof StatementOutcome.Rows rows) {
      run.open(rows, Math.max(0, maxRows), zone());
      return MetaResultSet.create(
          handle.connectionId,
          handle.id,
          true,
          Wire.signature(run.sql(), rows.columns(), prepared),
          run.fetch(0, frameRows));
    }
    long count = ((StatementOutcome.Count) outcome).rows();
    wrote(run, count);
    return MetaResultSet.count(handle.connectionId, handle.id, count);
  }

  private void wrote(Query run, long rows) {
    client.connection().noteWrite();
    run.succeed(rows);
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

  private synchronized Query begin(String sql, Exchange exchange) {
    if (closed) {
      throw new LockstepException(Code.CANCELLED, "The statement is closed");
    }
    stop("The statement was run again");
    Query run = client.begin(sql);
    exchange.guard(run.cancellation());
    query = run;
    return run;
  }

  boolean isRunning() {
    Query run = query;
    return run != null && run.isRunning();
  }

  void releaseIfStale(boolean clientIsAbsent) {
    Query run = query;
    if (run != null && run.isRunning()) {
      run.stopIfOverdue();
      if (clientIsAbsent) {
        stop("The result was dropped, since its client had no socket open for too long");
      }
    }
  }

  private void stop(String reason) {
    Query run = query;
    if (run != null && run.isRunning()) {
      run.stop(new LockstepException(Code.CANCELLED, reason));
    }
  }

  synchronized void close() {
    closed = true;
    stop("The statement was closed");
  }
}
