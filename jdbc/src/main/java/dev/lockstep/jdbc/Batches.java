package dev.lockstep.jdbc;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.jdbc.internal.driver.JavaValues;
import dev.lockstep.jdbc.internal.driver.LockstepConnection;
import dev.lockstep.jdbc.internal.driver.ResultCursor;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Moves whole columns of primitive arrays into and out of a {@code jdbc:lockstep:} connection,
 * rather than one value at a time. A statement or rows that are at fault give a {@link
 * LockstepException}; a connection that is closed or is not Lockstep's, an {@link SQLException}.
 */
public final class Batches {
  private Batches() {}

  /**
   * Adds rows to a table in memory, all of them or none, and returns their number. If no table has
   * the name, it is created, with the first TIMESTAMP as its time column. The table may keep the
   * batches' arrays, so they must not be changed afterwards.
   *
   * @param columns the batches' columns; those of an existing table are found by name
   */
  public static long load(Connection connection, String table, List<Column> columns, Batch... rows)
      throws SQLException {
    return load(connection, table, columns, BatchReader.of(List.of(rows)));
  }

  /** Does the same with all the batches of a reader, which it closes. */
  public static long load(
      Connection connection, String table, List<Column> columns, BatchReader rows)
      throws SQLException {
    try (rows) {
      return session(connection).load(table, columns, rows);
    }
  }

  /**
   * Starts a query. Its rows are computed as they are read.
   *
   * @param parameters a value for each {@code ?}, of any class that {@code setObject} takes
   */
  public static Result query(Connection connection, String sql, @Nullable Object... parameters)
      throws SQLException {
    Session session = session(connection);
    PreparedSql statement = session.prepare(sql);
    if (statement.columns().isEmpty()) {
      throw new LockstepException(
          LockstepException.Code.INVALID_STATEMENT,
          "This statement gives no rows; run it with Statement.execute");
    }
    List<ParameterValue> arguments = new ArrayList<>();
    for (Object parameter : parameters) {
      arguments.add(JavaValues.toArgument(parameter, session.settings().zone()));
    }
    Cancellation cancellation = new Cancellation(Duration.ZERO);
    StatementOutcome.Rows rows = (StatementOutcome.Rows) statement.execute(arguments, cancellation);
    return new Result(rows.columns(), new ResultCursor(rows.reader(), cancellation, 0));
  }

  private static Session session(Connection connection) throws SQLException {
    if (connection.isClosed()) {
      throw new SQLException("The connection is closed", "08003");
    }
    return connection.unwrap(LockstepConnection.class).session();
  }

  /** The rows of a query. Closing it, from any thread, stops the query. */
  public static final class Result implements BatchReader {
    private final List<Column> columns;
    private final BatchReader rows;

    private Result(List<Column> columns, BatchReader rows) {
      this.columns = columns;
      this.rows = rows;
    }

    public List<Column> columns() {
      return columns;
    }

    @Override
    public @Nullable Batch next() {
      return rows.next();
    }

    @Override
    public void close() {
      rows.close();
    }
  }
}
