package dev.lockstep.adapter.internal.jdbc;

import com.google.common.collect.Maps;
import dev.lockstep.adapter.SourceOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** Where a table of another database is, and how to find out what it is like. */
final class RemoteTable {
  private static final List<String> EPOCH_UNITS = List.of("s", "ms", "us", "ns");

  private final String url;
  private final Properties properties = new Properties();
  private final @Nullable String schema;
  private final @Nullable String query;
  private final @Nullable String timeColumn;
  private final @Nullable Integer epochDigits;
  private final String table;

  /**
   * What the table was like when it was asked.
   *
   * @param from the table as the database's FROM clause names it
   * @param timeColumn the index of the time column, or -1
   * @param isOrdered whether the database can sort the rows by the times that are read
   */
  record Description(
      DatabaseFlavor flavor,
      String from,
      List<RemoteColumn> columns,
      int timeColumn,
      boolean isOrdered) {}

  RemoteTable(SourceOptions options) {
    url = options.require("url");
    properties.putAll(
        Maps.filterKeys(DatabaseFlavor.connectionProperties(url), name -> !url.contains(name)));
    for (String name : List.of("user", "password")) {
      options.find(name).ifPresent(value -> properties.setProperty(name, value));
    }
    schema = options.find("schema").orElse(null);
    query = options.find("query").orElse(null);
    timeColumn = options.find("timeColumn").orElse(null);
    epochDigits = options.find("epochUnit").map(RemoteTable::digitsOf).orElse(null);
    table = query == null ? options.require("table") : "the query";
    if (query != null && options.find("table").isPresent()) {
      throw new LockstepException(
          Code.INVALID_VALUE, "A jdbc table takes either \"table\" or \"query\", not both");
    }
  }

  private static int digitsOf(String unit) {
    int index = EPOCH_UNITS.indexOf(unit.toLowerCase(Locale.ROOT));
    if (index < 0) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The epochUnit "
              + Values.quote(unit)
              + " is not one of "
              + String.join(", ", EPOCH_UNITS));
    }
    return 3 * index;
  }

  Connection connect() throws SQLException {
    try {
      DriverManager.getDriver(url);
    } catch (SQLException e) {
      throw new LockstepException(
          Code.STORAGE,
          "No JDBC driver takes the url of " + table + "; put the driver's jar on the class path");
    }
    return DriverManager.getConnection(url, properties);
  }

  /** Returns a failure to tell the user. It leaves out the url, which may hold a password. */
  LockstepException failure(SQLException e) {
    String cause = String.valueOf(e.getMessage()).replace(url, "its url");
    return new LockstepException(Code.STORAGE, "Cannot read " + table + " by JDBC: " + cause);
  }

  /** Returns the failure for a value that its column's type cannot hold. */
  LockstepException failure(RemoteColumn column, LockstepException e) {
    return new LockstepException(
        e.code(),
        "Cannot read the column "
            + column.name()
            + " of "
            + table
            + ": "
            + e.getMessage()
            + "; convert it, or leave it out, in the table's \"query\"",
        e);
  }

  Description inspect(ZoneId zone) {
    try (Connection connection = connect()) {
      DatabaseFlavor flavor = DatabaseFlavor.of(connection);
      DatabaseMetaData database = connection.getMetaData();
      String quote = database.getIdentifierQuoteString().strip();
      String from =
          query != null ? "(" + flavor.embed(query) + ") lockstep_query" : find(database, quote);
      // Whether a query gives a NULL time may depend on the session's zone.
      flavor.begin(connection, zone);
      try {
        return describe(
            flavor, new TableProbe(connection, from, timeColumn, epochDigits), quote, zone);
      } finally {
        flavor.end(connection, true);
      }
    } catch (SQLException e) {
      throw failure(e);
    }
  }

  private Description describe(DatabaseFlavor flavor, TableProbe probe, String quote, ZoneId zone)
      throws SQLException {
    List<RemoteColumn> columns = new ArrayList<>();
    for (ReportedColumn column : probe.ask("*", "WHERE 1 = 0", none -> declared(none, quote))) {
      columns.add(flavor.describe(column, probe));
    }
    int time = findTime(columns);
    boolean isOrdered = time >= 0 && canOrder(columns.get(time), probe, zone);
    return new Description(flavor, probe.from(), List.copyOf(columns), time, isOrdered);
  }

  private static List<ReportedColumn> declared(ResultSet rows, String quote) throws SQLException {
    ResultSetMetaData metadata = rows.getMetaData();
    List<ReportedColumn> columns = new ArrayList<>();
    for (int i = 1; i <= metadata.getColumnCount(); i++) {
      columns.add(ReportedColumn.of(metadata, i, quote(metadata.getColumnLabel(i), quote)));
    }
    return columns;
  }

  private boolean canOrder(RemoteColumn time, TableProbe probe, ZoneId zone) throws SQLException {
    TimestampDecoder times = (TimestampDecoder) time.decoder();
    // A query may make NULLs, by an outer join, of a column that is declared to have none.
    boolean mayBeNull = time.declared().nullable() || query != null || !times.trustsNotNull();
    return times.keepsOrder(zone) && !(mayBeNull && probe.hasRow(times.isNull(time)));
  }

  /** Returns the table's quoted name, as it is written or else in the database's letter case. */
  private String find(DatabaseMetaData database, String quote) throws SQLException {
    boolean exact = false;
    try (ResultSet tables = database.getTables(null, schema, table, null)) {
      // The name is a pattern here, in which _ stands for any character.
      while (!exact && tables.next()) {
        exact = table.equals(tables.getString("TABLE_NAME"));
      }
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
}
