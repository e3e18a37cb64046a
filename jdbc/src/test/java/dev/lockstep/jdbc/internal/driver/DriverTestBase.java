package dev.lockstep.jdbc.internal.driver;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.function.Executable;

/** Gives each test a connection in Shanghai, with batches of two rows. */
abstract class DriverTestBase {

  Connection connection;
  Statement statement;

  @BeforeEach
  void connect() throws SQLException {
    connection = DriverManager.getConnection("jdbc:lockstep:TIMEZONE=Asia/Shanghai;batchSize=2");
    statement = connection.createStatement();
  }

  @AfterEach
  void disconnect() throws SQLException {
    connection.close();
  }

  ResultSet firstRow(String sql) throws SQLException {
    ResultSet results = statement.executeQuery(sql);
    assertTrue(results.next());
    return results;
  }

  /** Returns each row as its given columns with spaces between them. */
  static List<String> rows(ResultSet results, String... labels) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (results.next()) {
      List<String> cells = new ArrayList<>();
      for (String label : labels) {
        cells.add(results.getString(label));
      }
      rows.add(String.join(" ", cells));
    }
    return rows;
  }

  static SQLException assertFails(String state, String message, Executable call) {
    SQLException failure = assertThrows(SQLException.class, call);
    assertThat(failure.getMessage(), containsString(message));
    assertEquals(state, failure.getSQLState());
    return failure;
  }
}
