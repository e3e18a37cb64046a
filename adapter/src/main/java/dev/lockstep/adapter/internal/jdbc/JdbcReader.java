package dev.lockstep.adapter.internal.jdbc;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Workers;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Streams the result of one query of another database, over a connection of its own. */
final class JdbcReader implements BatchReader {
  private static final int POLL_MILLISECONDS = 20;
  private static final int CANCEL_ATTEMPTS = 25;

  private final RemoteTable table;
  private final DatabaseFlavor flavor;
  private final String sql;
  private final List<Object> values;
  private final List<RemoteColumn> columns;
  private final ZoneId zone;
  private final ScanRequest request;
  private final BatchBuilder builder;
  private @Nullable Connection connection;
  private @Nullable PreparedStatement statement;
  private @Nullable ResultSet rows;
  private boolean exhausted;
  private boolean closed;

  JdbcReader(
      RemoteTable table,
      DatabaseFlavor flavor,
      String sql,
      List<Object> values,
      List<RemoteColumn> columns,
      ZoneId zone,
      ScanRequest request) {
    this.table = table;
    this.flavor = flavor;
    this.sql = sql;
    this.values = values;
    this.columns = columns;
    this.zone = zone;
    this.request = request;
    this.builder =
        new BatchBuilder(columns.stream().map(RemoteColumn::type).toList(), request.batchSize());
  }

  @Override
  public @Nullable Batch next() {
    if (closed) {
      return null;
    }
    try {
      PreparedStatement prepared = statement == null ? prepare() : statement;
      Batch batch = await(Workers.submit(() -> fetch(prepared)), prepared);
      if (batch.size() < request.batchSize()) {
        exhausted = true;
        close();
      }
      return batch.size() == 0 ? null : batch;
    } catch (SQLException e) {
      throw table.failure(e);
    }
  }

  private PreparedStatement prepare() throws SQLException {
    connection = table.connect();
    flavor.begin(connection, zone);
    statement = connection.prepareStatement(sql);
    statement.setFetchSize(flavor.fetchSize(request.batchSize()));
    for (int i = 0; i < values.size(); i++) {
      statement.setObject(i + 1, values.get(i));
    }
    return statement;
  }

  private Batch fetch(PreparedStatement prepared) throws SQLException {
    if (rows == null) {
      rows = prepared.executeQuery();
    }
    while (builder.size() < request.batchSize() && rows.next()) {
      for (int i = 0; i < columns.size(); i++) {
        RemoteColumn column = columns.get(i);
        try {
          column.decoder().read(rows, i + 1, column.type(), zone, builder.column(i));
        } catch (LockstepException e) {
          throw table.failure(column, e);
        }
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** The database works on another thread, so that this one can tell it when to stop. */
  private Batch await(Future<Batch> batch, PreparedStatement prepared) throws SQLException {
    LockstepException stop = null;
    int attempts = 0;
    while (true) {
      try {
        Batch result = batch.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        if (stop == null) {
          return result;
        }
        throw stop;
      } catch (TimeoutException e) {
        stop = stop == null ? reasonToStop() : stop;
        if (stop != null && (++attempts > CANCEL_ATTEMPTS || !cancel(prepared))) {
          abandon();
          throw stop;
        }
      } catch (InterruptedException e) {
        cancel(prepared);
        abandon();
        Thread.currentThread().interrupt();
        throw new LockstepException(Code.CANCELLED, "The query was interrupted", e);
      } catch (ExecutionException e) {
        Throwable cause = stop != null ? stop : Throwables.getCausalChain(e).get(1);
        Throwables.throwIfInstanceOf(cause, SQLException.class);
        Throwables.throwIfUnchecked(cause);
        throw new SQLException(cause);
      }
    }
  }

  private static boolean cancel(PreparedStatement prepared) {
    try {
      prepared.cancel();
      return true;
    } catch (SQLException e) {
      return false;
    }
  }

  /**
   * Breaks off a connection that is still busy, without waiting for it. Most drivers can cancel
   * only until the first row has come.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The query has failed, whatever comes of this.
  private void abandon() {
    Connection busy = requireNonNull(connection);
    connection = null;
    closed = true;
    Workers.submit(
        () -> {
          try (busy) {
            busy.abort(Runnable::run);
          }
          return null;
        });
  }

  private @Nullable LockstepException reasonToStop() {
    try {
      request.checkCancelled();
      return null;
    } catch (LockstepException e) {
      return e;
    }
  }

  @Override
  public void close() {
    closed = true;
    try (Connection open = connection) {
      if (open != null && !open.isClosed()) {
        flavor.end(open, exhausted);
      }
    } catch (SQLException e) {
      // Nothing was written, and a connection that fails to close has no more to give.
      connection = null;
    }
  }
}
