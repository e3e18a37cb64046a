package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Where a table of another database is, and how to find out what it is like. */
final class RemoteTable {
  private final String url;
  private final Properties credentials = new Properties();
  private final @Nullable String schema;
  private final @Nullable String query;
  private final @Nullable String timeColumn;
  private final String table;

  /**
   * What the table was like when it was asked.
   *
   * @param from the table as the database's FROM clause names it
   * @param timeColumn the index of the time column, or -1
   */
  record Shape(String from, List<RemoteColumn> columns, int timeColumn, boolean hasNullTimes) {}

  RemoteTable(SourceOptions options) {
    url = options.require("url");
    for (String name : List.of("user", "password")) {
      options.find(name).ifPresent(value -> credentials.setProperty(name, value));
    }
    schema = options.find("schema").orElse(null);
    query = options.find("query").orElse(null);
    timeColumn = options.find("timeColumn").orElse(null);
    table = query == null ? options.require("table") : "the query";
    if (query != null && options.find("table").isPresent()) {
      throw new LockstepException(
          Code.INVALID_VALUE, "A jdbc table takes either \"table\" or \"query\", not both");
    }
  }

  Connection connect() throws SQLException {
    try {
      DriverManager.getDriver(url);
    } catch (SQLException e) {
      throw new LockstepException(
          Code.STORAGE,
          "No JDBC driver takes the url of " + table + "; put the driver's jar on the class path");
    }
    return DriverManager.getConnection(url, credentials);
  }

  /** Returns a failure to tell the user. It leaves out the url, which may hold a password. */
  LockstepException failure(SQLException e) {
    String cause = String.valueOf(e.getMessage()).replace(url, "its url");
    return new LockstepException(Code.STORAGE, "Cannot read " + table + " by JDBC: " + cause);
  }

  Shape inspect() {
    try (Connection connection = connect();
        Statement statement = connection.createStatement()) {
      DatabaseMetaData database = connection.getMetaData();
      String quote = database.getIdentifierQuoteString().strip();
      String from = query != null ? "(" + query + ") lockstep_query" : find(database, quote);
      List<RemoteColumn> columns = new ArrayList<>();
      try (ResultSet none = statement.executeQuery("SELECT * FROM " + from + " WHERE 1 = 0")) {
        ResultSetMetaData metadata = none.getMetaData();
        for (int i = 1; i <= metadata.getColumnCount(); i++) {
          columns.add(RemoteColumn.of(metadata, i, quote(metadata.getColumnLabel(i), quote)));
        }
      }
      int time = findTime(columns);
      // A query may make NULLs, by an outer join, of a column that is declared to have none.
      boolean hasNullTimes =
          time >= 0
              && (columns.get(time).nullable() || query != null)
              && hasNull(statement, from, columns.get(time));
      return new Shape(from, List.copyOf(columns), time, hasNullTimes);
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  /** Returns the table's quoted name, as it is written or else in the database's letter case. */
  private String find(DatabaseMetaData database, String quote) throws SQLException {
    boolean exact;
    try (ResultSet tables = database.getTables(null, schema, table, null)) {
      exact = tables.next();
    }
    String name = quote(exact ? table : fold(table, database), quote);
    return schema == null
        ? name
        : quote(exact ? schema : fold(schema, database), quote) + "." + name;
  }

  private static String fold(String name, DatabaseMetaData database) throws SQLException {
    if (database.storesUpperCaseIdentifiers()) {
      return name.toUpperCase(Locale.ROOT);
    }
    return database.storesLowerCaseIdentifiers() ? name.toLowerCase(Locale.ROOT) : name;
  }

  private static String quote(String name, String quote) {
    String mark = quote.isEmpty() ? "\"" : quote;
    return mark + name.replace(mark, mark + mark) + mark;
  }

  private int findTime(List<RemoteColumn> columns) {
    for (int i = 0; i < columns.size(); i++) {
      RemoteColumn column = columns.get(i);
      if (column.type().kind() == Type.Kind.TIMESTAMP
          && (timeColumn == null || column.name().equalsIgnoreCase(timeColumn))) {
        return i;
      }
    }
    if (timeColumn != null) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The timeColumn " + timeColumn + " is not a TIMESTAMP column of " + table);
    }
    return -1;
  }

  private static boolean hasNull(Statement statement, String from, RemoteColumn column)
      throws SQLException {
    statement.setMaxRows(1);
    try (ResultSet rows =
        statement.executeQuery(
            "SELECT 1 FROM " + from + " WHERE " + column.quoted() + " IS NULL")) {
      return rows.next();
    }
  }
}
