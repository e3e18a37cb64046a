package dev.lockstep.adapter.internal.jdbc;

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

  private final RemoteTable table;
  private final String sql;
  private final List<Object> values;
  private final List<RemoteColumn> columns;
  private final ZoneId zone;
  private final ScanRequest request;
  private final BatchBuilder builder;
  private @Nullable Connection connection;
  private @Nullable PreparedStatement statement;
  private @Nullable ResultSet rows;
  private boolean closed;

  JdbcReader(
      RemoteTable table,
      String sql,
      List<Object> values,
      List<RemoteColumn> columns,
      ZoneId zone,
      ScanRequest request) {
    this.table = table;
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
        close();
      }
      return batch.size() == 0 ? null : batch;
    } catch (SQLException e) {
      throw table.failure(e);
    }
  }

  private PreparedStatement prepare() throws SQLException {
    connection = table.connect();
    // PostgreSQL's driver streams only within a transaction; otherwise it holds the whole result.
    connection.setAutoCommit(!connection.getMetaData().supportsTransactions());
    statement = connection.prepareStatement(sql);
    statement.setFetchSize(request.batchSize());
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
        columns.get(i).read(rows, i + 1, zone, builder.column(i));
      }
      builder.endRow();
    }
    return builder.build();
  }

  /** The database works on another thread, so that this one can tell it when to stop. */
  private Batch await(Future<Batch> batch, PreparedStatement prepared) throws SQLException {
    LockstepException stop = null;
    while (true) {
      try {
        Batch result = batch.get(POLL_MILLISECONDS, TimeUnit.MILLISECONDS);
        if (stop == null) {
          return result;
        }
        throw stop;
      } catch (TimeoutException e) {
        stop = stop == null ? reasonToStop() : stop;
        if (stop != null) {
          prepared.cancel();
        }
      } catch (InterruptedException e) {
        prepared.cancel();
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
      if (open != null && !open.isClosed() && !open.getAutoCommit()) {
        open.rollback();
      }
    } catch (SQLException e) {
      // Nothing was written, and a connection that fails to close has no more to give.
      connection = null;
    }
  }
}
