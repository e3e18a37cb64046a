package dev.lockstep.adapter.internal.jdbc;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;

/**
 * Asks a database about a table while its columns are being described.
 *
 * @param from the table as the database's FROM clause names it
 * @param timeColumn the name that the user gave for the time column
 * @param epochDigits the fraction digits of a second that the user says a time as a number has
 */
record TableProbe(
    Connection connection,
    String from,
    @Nullable String timeColumn,
    @Nullable Integer epochDigits) {
  /** Takes what is wanted from a result. */
  interface Answer<T> {
    T from(ResultSet rows) throws SQLException;
  }

  /** Runs {@code SELECT items FROM table rest}. */
  <T> T ask(String items, String rest, Answer<T> answer) throws SQLException {
    try (PreparedStatement statement = prepare(items, rest);
        ResultSet rows = statement.executeQuery()) {
      return answer.from(rows);
    }
  }

  boolean hasRow(String condition) throws SQLException {
    try (PreparedStatement statement = prepare("1", "WHERE " + condition)) {
      statement.setMaxRows(1);
      try (ResultSet rows = statement.executeQuery()) {
        return rows.next();
      }
    }
  }

  boolean isNamedAsTime(ReportedColumn column) {
    return column.name().equalsIgnoreCase(timeColumn);
  }

  private PreparedStatement prepare(String items, String rest) throws SQLException {
    return connection.prepareStatement("SELECT " + items + " FROM " + from + " " + rest);
  }
}
