package dev.lockstep.benchmarks;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Types;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.HashMap;
import java.util.Map;
import java.util.TimeZone;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGStatement;

/**
 * pgJDBC on a loopback port, set up alike for every server. A text with a {@code ?} is prepared
 * once, and gets its results in binary; any other is sent anew each time, and gets text.
 */
final class PortClient implements BenchmarkedEngine {
  /** What every parameter is given: a price below all others. */
  private static final double ARGUMENT = -1;

  private static final int FETCH_SIZE = 10_000;

  private final Connection connection;
  private final boolean streams;
  private final Map<String, PreparedStatement> prepared = new HashMap<>();
  private final Calendar utc = Calendar.getInstance(TimeZone.getTimeZone(ZoneOffset.UTC));
  private volatile @Nullable Statement running;

  /** Connects; a client that streams fetches a result in parts, which needs a transaction. */
  PortClient(int port, boolean streams) throws SQLException {
    this.streams = streams;
    // These are QuestDB's default user and password, and Lockstep asks for none.
    connection =
        DriverManager.getConnection(
            "jdbc:postgresql://127.0.0.1:" + port + "/qdb?sslmode=disable", "admin", "quest");
    connection.setAutoCommit(!streams);
  }

  @Override
  public void load(WorkloadTable table) {
    throw new UnsupportedOperationException("the server has its tables already");
  }

  @Override
  public double[] run(String sql) throws SQLException {
    if (!sql.contains("?")) {
      try (Statement statement = connection.createStatement()) {
        return sums(begin(statement).executeQuery(sql));
      }
    }
    PreparedStatement statement = prepared.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statement.unwrap(PGStatement.class).setPrepareThreshold(-1);
      prepared.put(sql, statement);
    }
    statement.setDouble(1, ARGUMENT);
    return sums(begin(statement).executeQuery());
  }

  private <S extends Statement> S begin(S statement) throws SQLException {
    statement.setFetchSize(streams ? FETCH_SIZE : 0);
    running = statement;
    return statement;
  }

  private double[] sums(ResultSet rows) throws SQLException {
    try (rows) {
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
                case Types.TIMESTAMP -> (double) rows.getTimestamp(column, utc).getTime();
                case Types.VARCHAR -> JdbcEngine.length(rows.getString(column));
                default -> JdbcEngine.orZero(rows.getDouble(column));
              };
        }
      }
      return sums;
    }
  }

  @Override
  public void cancel() throws SQLException {
    Statement statement = running;
    if (statement != null) {
      statement.cancel();
    }
  }

  @Override
  public void close() throws SQLException {
    connection.close();
  }
}
