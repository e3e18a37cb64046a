package dev.lockstep.testing.differential;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * The texts that mean something else under {@code standard} give DuckDB's answers under {@code
 * duckdb}.
 */
class DuckDbDialectTest {
  private static final String ROWS =
      """
       FROM (VALUES (7, CAST(2.5 AS DOUBLE), 2.5, TIMESTAMP '2024-03-03 10:00:01.25'),
        (-7, CAST(3.5 AS DOUBLE), -2.7, TIMESTAMP '2024-03-09 00:00:00'), (NULL, NULL, NULL, NULL))
        AS v (n, d, m, t) ORDER BY n DESC""";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "n / 2",
        "n // 2",
        "20 // n",
        "n // (1 + 1)",
        "d // 2",
        "n / 2 / 2",
        "2 * n ^ 2",
        "CAST(d AS INTEGER)",
        "CAST(m AS INTEGER)",
        "round(d)",
        "log(100)",
        "log(2, 8)",
        "extract(dow FROM t)",
        "extract(epoch FROM t)",
        "extract(year FROM t)",
        "left('abc', -1)",
        "sum(n) OVER (ORDER BY d DESC)"
      })
  void agrees(String expression) throws SQLException {
    String sql = "SELECT " + expression + " " + ROWS;
    assertThat(column("jdbc:lockstep:dialect=duckdb", sql), is(column("jdbc:duckdb:", sql)));
  }

  private static List<String> column(String url, String sql) throws SQLException {
    List<String> values = new ArrayList<>();
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(sql)) {
      while (rows.next()) {
        values.add(
            rows.getObject(1) instanceof Number
                ? String.valueOf(rows.getDouble(1))
                : rows.getString(1));
      }
    }
    return values;
  }
}
