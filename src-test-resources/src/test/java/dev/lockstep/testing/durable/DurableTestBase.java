package dev.lockstep.testing.durable;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test an empty directory, a connection to it, and DuckDB as a second reader. */
abstract class DurableTestBase {
  @TempDir Path directory;
  Connection connection;

  @BeforeEach
  void open() throws SQLException {
    connection = connect("");
  }

  @AfterEach
  void close() throws SQLException {
    connection.close();
  }

  Connection connect(String properties) throws SQLException {
    return DriverManager.getConnection("jdbc:lockstep:directory=" + directory + ";" + properties);
  }

  List<String> run(String sql) throws SQLException {
    return run(connection, sql);
  }

  /** Returns any rows, each as its cells with spaces between them. */
  static List<String> run(Connection database, String sql) throws SQLException {
    try (Statement statement = database.createStatement()) {
      return statement.execute(sql) ? rest(statement.getResultSet()) : List.of();
    }
  }

  static List<String> rest(ResultSet results) throws SQLException {
    List<String> rows = new ArrayList<>();
    while (results.next()) {
      StringJoiner cells = new StringJoiner(" ");
      for (int column = 1; column <= results.getMetaData().getColumnCount(); column++) {
        cells.add(results.getString(column));
      }
      rows.add(cells.toString());
    }
    return rows;
  }

  /** Runs a query in DuckDB, where relative paths start at the directory. */
  List<String> askDuckDb(String sql) throws SQLException {
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
      run(duck, "SET file_search_path = '" + directory + "'");
      return run(duck, sql);
    }
  }

  static String failure(Connection database, String sql) {
    return assertThrows(SQLException.class, () -> run(database, sql)).getMessage();
  }

  /** Returns the names in a folder that match a pattern, in order. */
  List<String> list(String folder, String pattern) throws IOException {
    try (Stream<Path> entries = Files.list(directory.resolve(folder))) {
      return entries
          .map(entry -> entry.getFileName().toString())
          .filter(name -> name.matches(pattern))
          .sorted()
          .toList();
    }
  }
}
