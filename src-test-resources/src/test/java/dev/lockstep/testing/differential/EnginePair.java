package dev.lockstep.testing.differential;

import dev.lockstep.testing.differential.RandomSelects.DrawnQuery;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.duckdb.DuckDBResultSet;
import org.jspecify.annotations.Nullable;

/** Lockstep and DuckDB with the same tables, and the comparison of their answers. */
final class EnginePair implements AutoCloseable {
  /** A query on a few rows that takes this long is taken never to end. */
  private static final int ENDLESS_SECONDS = Integer.getInteger("timeout", 60);

  private final Connection lockstep;
  private final Connection duckDb;

  /** What came of one query. */
  enum Verdict {
    SAME_ROWS,
    BOTH_EMPTY,
    /** DuckDB fails, or contradicts itself, so there is nothing to compare with. */
    NO_ORACLE,
    /** Lockstep refuses the query, in a way that docs/from-duckdb.md lists. */
    KNOWN_LIMIT,
    FAILED,
    WRONG
  }

  /** A verdict, with the error or the rows that differ. */
  record Outcome(Verdict verdict, String detail) {
    /** Returns whether both are wrong rows, or the same error in whatever place. */
    boolean isLike(Outcome other) {
      return verdict == other.verdict && (verdict == Verdict.WRONG || gist().equals(other.gist()));
    }

    private String gist() {
      String words = detail.replaceAll("\\d", "");
      return words.substring(0, Math.min(words.length(), 30));
    }

    boolean isFault() {
      return verdict == Verdict.FAILED || verdict == Verdict.WRONG;
    }
  }

  private static final List<String> KNOWN_LIMITS =
      List.of(
          "A subquery in the ON of a FULL join cannot use columns of both sides",
          "JOIN can test only one side");

  EnginePair(String lockstepUrl, SampleTables samples) throws SQLException {
    lockstep = DriverManager.getConnection(lockstepUrl);
    duckDb = DriverManager.getConnection("jdbc:duckdb:");
    run(duckDb, "SET autoinstall_known_extensions = false");
    run(duckDb, "SET threads = 1");
    run(duckDb, "SET TimeZone = '" + samples.zone() + "'");
    if (!samples.inDuckDbDialect()) {
      run(duckDb, "SET default_null_order = 'nulls_last_on_asc_first_on_desc'");
    }
    for (String statement : samples.statements()) {
      run(lockstep, MarkedSql.forLockstep(statement));
      run(duckDb, MarkedSql.forDuckDb(statement));
    }
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  Outcome compare(DrawnQuery query) {
    List<List<Object>> expected;
    try {
      expected = rows(duckDb, MarkedSql.forDuckDb(query.text()));
    } catch (SQLException e) {
      return new Outcome(Verdict.NO_ORACLE, e.getMessage());
    }
    List<List<Object>> actual;
    try {
      actual = rows(lockstep, MarkedSql.forLockstep(query.text()));
    } catch (SQLException e) {
      boolean known = KNOWN_LIMITS.stream().anyMatch(e.getMessage()::contains);
      return new Outcome(known ? Verdict.KNOWN_LIMIT : Verdict.FAILED, e.getMessage());
    }
    String difference = difference(expected, actual, query.ordered());
    if (difference == null) {
      return new Outcome(actual.isEmpty() ? Verdict.BOTH_EMPTY : Verdict.SAME_ROWS, "");
    }
    return agreesWithoutOptimizer(query, actual)
        ? new Outcome(Verdict.NO_ORACLE, "DuckDB's optimizer changes its answer")
        : new Outcome(Verdict.WRONG, difference);
  }

  private boolean agreesWithoutOptimizer(DrawnQuery query, List<List<Object>> actual) {
    try {
      run(duckDb, "PRAGMA disable_optimizer");
      try {
        List<List<Object>> plain = rows(duckDb, MarkedSql.forDuckDb(query.text()));
        return difference(plain, actual, query.ordered()) == null;
      } finally {
        run(duckDb, "PRAGMA enable_optimizer");
      }
    } catch (SQLException e) {
      return false;
    }
  }

  static List<List<Object>> rows(Connection connection, String sql) throws SQLException {
    try (Statement statement = limited(connection.createStatement());
        ResultSet results = statement.executeQuery(sql)) {
      ResultSetMetaData columns = results.getMetaData();
      List<List<Object>> rows = new ArrayList<>();
      while (results.next()) {
        List<Object> row = new ArrayList<>();
        for (int column = 1; column <= columns.getColumnCount(); column++) {
          Object value = results.getObject(column);
          if (value instanceof Timestamp && results instanceof DuckDBResultSet) {
            // Its plain TIMESTAMP is a wall clock, which the tests take to be in UTC.
            value = results.getObject(column, LocalDateTime.class).toInstant(ZoneOffset.UTC);
          } else if (value instanceof Timestamp time) {
            value = time.toInstant();
          } else if (value instanceof OffsetDateTime) {
            // DuckDB's own object is off by the JVM's zone where the clocks change.
            value = Instant.EPOCH.plus(results.getLong(column), ChronoUnit.MICROS);
          }
          row.add(value);
        }
        rows.add(row);
      }
      return rows;
    }
  }

  static @Nullable String difference(
      List<List<Object>> expected, List<List<Object>> actual, boolean ordered) {
    List<List<Object>> missing = new ArrayList<>(expected);
    List<List<Object>> extra = new ArrayList<>();
    boolean inOrder = true;
    for (List<Object> row : actual) {
      int match = 0;
      while (match < missing.size() && !sameRow(missing.get(match), row)) {
        match++;
      }
      inOrder &= match == 0;
      if (match < missing.size()) {
        missing.remove(match);
      } else {
        extra.add(row);
      }
    }
    if (!missing.isEmpty() || !extra.isEmpty()) {
      return "missing " + head(missing) + ", extra " + head(extra);
    }
    return inOrder || !ordered ? null : "order " + head(actual) + ", not " + head(expected);
  }

  private static Statement limited(Statement statement) throws SQLException {
    statement.setQueryTimeout(ENDLESS_SECONDS);
    return statement;
  }

  private static String head(List<List<Object>> rows) {
    return rows.size() + " " + rows.subList(0, Math.min(4, rows.size()));
  }

  private static boolean sameRow(List<Object> first, List<Object> second) {
    return first.size() == second.size()
        && IntStream.range(0, first.size()).allMatch(i -> sameValue(first.get(i), second.get(i)));
  }

  private static boolean sameValue(Object first, Object second) {
    if (!(first instanceof Number one && second instanceof Number other)) {
      return Objects.equals(first, second);
    }
    if (one instanceof Double || other instanceof Double) {
      double gap = Math.abs(one.doubleValue() - other.doubleValue());
      return one.equals(other) || gap <= 1e-9 * Math.max(1, Math.abs(one.doubleValue()));
    }
    return new BigDecimal(one.toString()).compareTo(new BigDecimal(other.toString())) == 0;
  }

  @Override
  public void close() throws SQLException {
    try (lockstep;
        duckDb) {
      // Both are closed, even if one of them fails.
    }
  }
}
