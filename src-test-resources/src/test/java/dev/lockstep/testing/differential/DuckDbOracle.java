package dev.lockstep.testing.differential;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.nullValue;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;

/** Holds Lockstep to DuckDB's answers on texts that both take, over tables of any size. */
final class DuckDbOracle implements AutoCloseable {
  private final Connection duckDb = DriverManager.getConnection("jdbc:duckdb:");

  DuckDbOracle() throws SQLException {
    run("SET autoinstall_known_extensions = false; SET threads = 1; SET TimeZone = 'UTC'");
    run("SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
  }

  /** Runs statements on DuckDB alone. */
  void run(String sql) throws SQLException {
    try (Statement statement = duckDb.createStatement()) {
      statement.execute(sql);
    }
  }

  /** Checks that a query gives the same rows in the same order. */
  void check(Connection lockstep, String sql) throws SQLException {
    check(lockstep, sql, sql);
  }

  void check(Connection lockstep, String sql, String forDuckDb) throws SQLException {
    assertThat(
        sql,
        EnginePair.difference(
            EnginePair.rows(duckDb, forDuckDb), EnginePair.rows(lockstep, sql), true),
        nullValue());
  }

  @Override
  public void close() throws SQLException {
    duckDb.close();
  }
}
