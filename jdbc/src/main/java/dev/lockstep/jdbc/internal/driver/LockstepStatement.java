package dev.lockstep.jdbc.internal.driver;

import static java.util.Objects.requireNonNull;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs SQL text. Only {@link #cancel} and {@link #close} may be called from other threads. */
class LockstepStatement extends StatementSettings {
  final LockstepConnection connection;
  private final List<String> batch = new ArrayList<>();
  private volatile @Nullable Cancellation cancellation;
  private volatile @Nullable BatchResultSet results;
  private volatile boolean closed;
  private long updateCount = -1;
  private boolean closeOnCompletion;

  LockstepStatement(LockstepConnection connection) {
    this.connection = connection;
  }

  /** Drops the last result and starts the clock of a new run. */
  final Cancellation begin() throws SQLException {
    checkOpen();
    dropResult();
    clearWarnings();
    Cancellation started = new Cancellation(Duration.ofSeconds(getQueryTimeout()));
    cancellation = started;
    connection.track(this);
    return started;
  }

  /** Runs a statement, and returns whether it gave rows. */
  final boolean run(PreparedSql prepared, List<ParameterValue> arguments, Cancellation started)
      throws SQLException {
    StatementOutcome outcome = SqlExceptions.call(() -> prepared.execute(arguments, started));
    SqlExceptions.call(prepared::warnings).forEach(this::warn);
    if (outcome instanceof StatementOutcome.Rows rows) {
      BatchReader cursor = new ResultCursor(rows.reader(), started, getLargeMaxRows());
      results = new BatchResultSet(this, rows.columns(), cursor, connection.zone());
      if (isClosed()) {
        dropResult();
        checkOpen();
      }
      return true;
    }
    updateCount = ((StatementOutcome.Count) outcome).rows();
    connection.noteWrite();
    return false;
  }

  final ResultSet runQuery(
      PreparedSql prepared, List<ParameterValue> arguments, Cancellation started)
      throws SQLException {
    if (prepared.columns().isEmpty()) {
      throw SqlExceptions.misuse("The statement gives no rows; use execute or executeUpdate");
    }
    run(prepared, arguments, started);
    return requireNonNull(results);
  }

  final long runUpdate(PreparedSql prepared, List<ParameterValue> arguments, Cancellation started)
      throws SQLException {
    checkGivesCount(prepared);
    run(prepared, arguments, started);
    return updateCount;
  }

  static void checkGivesCount(PreparedSql prepared) throws SQLException {
    if (!prepared.columns().isEmpty()) {
      throw SqlExceptions.misuse("The statement gives rows; use execute or executeQuery");
    }
  }

  /** Prepares text that comes without arguments. */
  PreparedSql prepare(String sql, Cancellation started) throws SQLException {
    PreparedSql prepared = connection.prepare(sql, started);
    if (!prepared.parameterTypes().isEmpty()) {
      throw new SQLException("A statement with ? needs a PreparedStatement", "07001");
    }
    return prepared;
  }

  @Override
  public boolean execute(String sql) throws SQLException {
    Cancellation started = begin();
    return run(prepare(sql, started), List.of(), started);
  }

  @Override
  public ResultSet executeQuery(String sql) throws SQLException {
    Cancellation started = begin();
    return runQuery(prepare(sql, started), List.of(), started);
  }

  @Override
  public long executeLargeUpdate(String sql) throws SQLException {
    Cancellation started = begin();
    return runUpdate(prepare(sql, started), List.of(), started);
  }

  @Override
  public int executeUpdate(String sql) throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate(sql));
  }

  @Override
  public boolean execute(String sql, int generatedKeys) throws SQLException {
    return execute(sql);
  }

  @Override
  public boolean execute(String sql, int[] keyColumns) throws SQLException {
    return execute(sql);
  }

  @Override
  public boolean execute(String sql, String[] keyColumns) throws SQLException {
    return execute(sql);
  }

  @Override
  public int executeUpdate(String sql, int generatedKeys) throws SQLException {
    return executeUpdate(sql);
  }

  @Override
  public int executeUpdate(String sql, int[] keyColumns) throws SQLException {
    return executeUpdate(sql);
  }

  @Override
  public int executeUpdate(String sql, String[] keyColumns) throws SQLException {
    return executeUpdate(sql);
  }

  /** Returns no rows, since no table generates keys. */
  @Override
  public ResultSet getGeneratedKeys() throws SQLException {
    return new BatchResultSet(null, List.of(), BatchReader.of(List.of()), connection.zone());
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    checkOpen();
    batch.add(sql);
  }

  @Override
  public void clearBatch() {
    batch.clear();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    Cancellation started = begin();
    long[] counts = new long[batch.size()];
    int done = 0;
    try {
      for (; done < counts.length; done++) {
        counts[done] = runUpdate(prepare(batch.get(done), started), List.of(), started);
      }
      return counts;
    } catch (SQLException e) {
      throw batchFailure(e, Arrays.copyOf(counts, done));
    } finally {
      batch.clear();
    }
  }

  static BatchUpdateException batchFailure(SQLException cause, long[] counts) {
    return new BatchUpdateException(cause.getMessage(), cause.getSQLState(), 0, counts, cause);
  }

  @Override
  public int[] executeBatch() throws SQLException {
    return Arrays.stream(executeLargeBatch()).mapToInt(Ints::saturatedCast).toArray();
  }

  @Override
  public @Nullable ResultSet getResultSet() throws SQLException {
    checkOpen();
    return results;
  }

  @Override
  public long getLargeUpdateCount() throws SQLException {
    checkOpen();
    return updateCount;
  }

  @Override
  public int getUpdateCount() throws SQLException {
    return Ints.saturatedCast(getLargeUpdateCount());
  }

  @Override
  public boolean getMoreResults() throws SQLException {
    checkOpen();
    dropResult();
    return false;
  }

  @Override
  public boolean getMoreResults(int current) throws SQLException {
    if (current == KEEP_CURRENT_RESULT) {
      throw SqlExceptions.unsupported("Keeping several results open");
    }
    return getMoreResults();
  }

  @Override
  public Connection getConnection() throws SQLException {
    checkOpen();
    return connection;
  }

  @Override
  public void cancel() {
    Cancellation running = cancellation;
    if (running != null) {
      running.cancel();
    }
  }

  @Override
  public void closeOnCompletion() {
    closeOnCompletion = true;
  }

  @Override
  public boolean isCloseOnCompletion() {
    return closeOnCompletion;
  }

  final void resultClosed() {
    if (closeOnCompletion) {
      close();
    }
  }

  private void dropResult() {
    BatchResultSet open = results;
    results = null;
    updateCount = -1;
    if (open != null) {
      open.release();
    }
  }

  @Override
  public void close() {
    closed = true;
    cancel();
    dropResult();
    connection.forget(this);
  }

  @Override
  public boolean isClosed() {
    return closed || connection.isClosed();
  }

  @Override
  final void checkOpen() throws SQLException {
    connection.checkOpen();
    if (closed) {
      throw SqlExceptions.misuse("The statement is closed");
    }
  }
}
