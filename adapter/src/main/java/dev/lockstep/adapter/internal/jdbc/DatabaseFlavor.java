package dev.lockstep.adapter.internal.jdbc;

import com.google.common.base.CharMatcher;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.ZoneId;
import java.util.Map;
import java.util.Set;

/**
 * What one database product and its drivers do in their own way. The defaults are what JDBC and
 * standard SQL prescribe. Flavors that act alike are equal.
 */
interface DatabaseFlavor {
  static DatabaseFlavor of(Connection connection) throws SQLException {
    DatabaseMetaData database = connection.getMetaData();
    return switch (String.valueOf(database.getDatabaseProductName())) {
      case "SQLite" -> new SqliteFlavor();
      case "DuckDB" -> new DuckDbFlavor();
      case "PostgreSQL" -> PostgresFlavor.of(connection);
      case "MySQL", "MariaDB" -> MySqlFlavor.of(database);
      default -> new StandardFlavor();
    };
  }

  /** Returns the driver's properties that must be known before there is a connection to ask. */
  static Map<String, String> connectionProperties(String url) {
    return url.startsWith("jdbc:sqlite:") ? SqliteFlavor.PROPERTIES : Map.of();
  }

  /** Returns a user's SELECT in a form that can stand between brackets in a prepared statement. */
  default String embed(String query) {
    return QueryText.STANDARD.embed(query);
  }

  /** Decides how to read a column. A type without a counterpart is read as text. */
  default RemoteColumn describe(ReportedColumn column, TableProbe table) throws SQLException {
    return StandardFlavor.describe(column);
  }

  /** Returns a condition that holds at least for the rows in which a column is read as a key. */
  default RemoteCondition hasKey(RemoteColumn column, Set<Object> keys) {
    return RemoteCondition.in(column.quoted(), keys);
  }

  /**
   * Readies a new connection for one scan. Many drivers stream only within a transaction.
   *
   * @param zone the zone in which the database should work out a view or query
   */
  default void begin(Connection connection, ZoneId zone) throws SQLException {
    connection.setAutoCommit(!connection.getMetaData().supportsTransactions());
  }

  /** Returns the fetch size with which the driver holds no more than about a batch of rows. */
  default int fetchSize(int batchSize) {
    return batchSize;
  }

  /**
   * Readies a connection to be closed, without waiting for rows that nobody will read.
   *
   * @param exhausted whether the last row was read
   */
  default void end(Connection connection, boolean exhausted) throws SQLException {
    if (!connection.getAutoCommit()) {
      connection.rollback();
    }
  }

  /**
   * Changes a setting of the session, and returns whether the database allowed it. Products that
   * borrow another's protocol and name often lack its settings.
   */
  static boolean trySetting(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return true;
    } catch (SQLException e) {
      if (!connection.getAutoCommit()) {
        connection.rollback();
      }
      return false;
    }
  }

  /** Returns whether every character set can hold the keys. */
  static boolean areAscii(Set<Object> keys) {
    return keys.stream().allMatch(key -> CharMatcher.ascii().matchesAllOf(key.toString()));
  }
}
