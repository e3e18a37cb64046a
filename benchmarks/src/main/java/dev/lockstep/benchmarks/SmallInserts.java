package dev.lockstep.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/**
 * Fills a durable table with one-row INSERTs, and times queries on it beside the same rows in one
 * Parquet file. Its arguments are a folder on the disk to use, and perhaps the number of INSERTs.
 */
public final class SmallInserts {
  private static final int RUNS = 2000;
  private static final double TARGET_RATIO = 3;

  private static final List<String> QUERIES =
      List.of(
          "SELECT count(*), sum(size) FROM %s",
          "SELECT sym, max(price) FROM %s GROUP BY sym ORDER BY sym",
          "SELECT count(*), sum(b.size) FROM %1$s a ASOF JOIN %1$s b ON a.sym = b.sym AND a.ts > b.ts");

  private SmallInserts() {}

  public static void main(String[] arguments) throws IOException, SQLException {
    Path directory = Files.createTempDirectory(Path.of(arguments[0]), "inserts");
    try (Connection connection =
            DriverManager.getConnection("jdbc:lockstep:directory=" + directory);
        Statement statement = connection.createStatement()) {
      statement.execute(
          "CREATE TABLE appended (ts TIMESTAMP, sym VARCHAR, price DOUBLE, size INTEGER) TIMESTAMP(ts) LOCATION 'appended'");
      insert(connection, arguments.length > 1 ? Integer.parseInt(arguments[1]) : 10_000);
      statement.execute("COPY appended TO 'single.parquet'");
      for (String query : QUERIES) {
        compare(statement, query);
      }
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private static void insert(Connection connection, int count) throws SQLException {
    Random random = new Random(1);
    double[] millis = new double[count];
    try (PreparedStatement insert =
        connection.prepareStatement("INSERT INTO appended VALUES (?, ?, ?, ?)")) {
      for (int row = 0; row < count; row++) {
        insert.setObject(1, Instant.ofEpochSecond(1_700_000_000L + row));
        insert.setString(2, "S" + random.nextInt(20));
        insert.setDouble(3, 100 + random.nextGaussian());
        insert.setInt(4, random.nextInt(1000));
        long start = System.nanoTime();
        insert.execute();
        millis[row] = (System.nanoTime() - start) / 1e6;
      }
    }
    System.out.printf(
        Locale.ROOT, "%d INSERTs: median %.2f ms%n", count, Quantiles.median().compute(millis));
  }

  private static void compare(Statement statement, String query) throws SQLException {
    List<String> tables = List.of("appended", "single");
    double[][] millis = new double[2][RUNS];
    Set<List<String>> answers = new HashSet<>();
    for (int run = 0; run < RUNS; run++) {
      for (int table = 0; table < 2; table++) {
        long start = System.nanoTime();
        List<String> answer = new ArrayList<>();
        try (ResultSet rows = statement.executeQuery(query.formatted(tables.get(table)))) {
          while (rows.next()) {
            answer.add(rows.getString(1) + " " + rows.getString(2));
          }
        }
        millis[table][run] = (System.nanoTime() - start) / 1e6;
        answers.add(answer);
      }
    }
    if (answers.size() != 1) {
      throw new IllegalStateException("The answers differ: " + answers);
    }
    double appended = Quantiles.median().compute(millis[0]);
    double single = Quantiles.median().compute(millis[1]);
    System.out.printf(
        Locale.ROOT,
        "%.3f ms, one file %.3f ms, ratio %.2f (target %.0f): %s%n",
        appended,
        single,
        appended / single,
        TARGET_RATIO,
        query.formatted("t"));
  }
}
