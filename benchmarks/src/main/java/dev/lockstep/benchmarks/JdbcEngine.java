package dev.lockstep.benchmarks;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import org.jspecify.annotations.Nullable;

/** An engine that is reached through JDBC, with a new statement for every query. */
abstract class JdbcEngine implements BenchmarkedEngine {
  private final Connection connection;
  private volatile @Nullable Statement running;

  JdbcEngine(Connection connection) {
    this.connection = connection;
  }

  final Connection connection() {
    return connection;
  }

  final void execute(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  @Override
  public final double[] run(String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      running = statement;
      try (ResultSet rows = statement.executeQuery(sql)) {
        return sums(rows);
      }
    } finally {
      running = null;
    }
  }

  private static double[] sums(ResultSet rows) throws SQLException {
    int[] types = new int[rows.getMetaData().getColumnCount() + 1];
    for (int column = 1; column < types.length; column++) {
      types[column] = rows.getMetaData().getColumnType(column);
    }
    double[] sums = new double[types.length];
    while (rows.next()) {
      sums[0]++;
      for (int column = 1; column < types.length; column++) {
        sums[column] +=
            switch (types[column]) {
              case Types.BIGINT, Types.TIMESTAMP -> (double) rows.getLong(column);
              case Types.VARCHAR -> length(rows.getString(column));
              case Types.OTHER -> other(rows.getObject(column));
              default -> orZero(rows.getDouble(column));
            };
      }
    }
    return sums;
  }

  private static double other(@Nullable Object value) {
    return value instanceof Number number
        ? number.doubleValue()
        : length(value == null ? null : value.toString());
  }

  /** Both peers give NaN for a NULL. */
  static double orZero(double value) {
    return Double.isNaN(value) ? 0 : value;
  }

  static int length(@Nullable CharSequence text) {
    return text == null ? 0 : text.length();
  }

  @Override
  public final void cancel() throws SQLException {
    Statement statement = running;
    if (statement != null) {
      statement.cancel();
    }
  }

  @Override
  public final void close() throws SQLException {
    connection.close();
  }
}
