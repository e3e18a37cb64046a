package dev.lockstep.benchmarks;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.common.io.Resources;
import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;

/**
 * Times joins of many tables with FROM in many orders, beside DuckDB. The tables have the shape and
 * the sizes of TPC-H's at scale 0.05, and the queries follow its joins.
 */
public final class JoinOrders {
  private static final int ORDERS = 12;
  private static final int RUNS = 21;
  private static final double TARGET_RATIO = 2;
  private static final List<String> TABLES =
      List.of("region", "nation", "supplier", "customer", "part", "partsupp", "orders", "lineitem");

  private JoinOrders() {}

  public static void main(String[] arguments) throws IOException, SQLException {
    Path directory = Files.createTempDirectory("joins");
    String[] script =
        Resources.toString(Resources.getResource("joins.sql"), StandardCharsets.UTF_8)
            .split("\n\n", -1);
    try (Connection duckConnection = DriverManager.getConnection("jdbc:duckdb:");
        Connection ownConnection =
            DriverManager.getConnection("jdbc:lockstep:threads=2;directory=" + directory);
        Statement duck = duckConnection.createStatement();
        Statement own = ownConnection.createStatement()) {
      duck.execute("SET threads = 2;" + script[0]);
      for (String table : TABLES) {
        Path file = directory.resolve(table + "_rows.parquet");
        duck.execute("COPY " + table + " TO '" + file.toString().replace("'", "''") + "'");
        own.execute("CREATE TABLE " + table + " AS SELECT * FROM " + table + "_rows");
      }
      for (int i = 1; i < script.length; i++) {
        compare(script[i].lines().toList(), duck, own);
      }
    } finally {
      MoreFiles.deleteRecursively(directory, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  /** Takes a query's name, its select list, its tables and the rest, a line each. */
  private static void compare(List<String> lines, Statement duck, Statement own)
      throws SQLException {
    List<String> tables =
        new ArrayList<>(List.of(lines.get(2).substring("FROM ".length()).split(", ", -1)));
    List<String> queries = new ArrayList<>();
    Random random = new Random(1);
    for (int order = 0; order < ORDERS; order++) {
      queries.add(
          lines.get(1)
              + " FROM "
              + String.join(", ", tables)
              + " "
              + String.join(" ", lines.subList(3, lines.size())));
      if (order == 0) {
        Collections.sort(tables);
      } else {
        Collections.shuffle(tables, random);
      }
    }
    double[][] millis = new double[ORDERS + 1][RUNS];
    Set<List<String>> answers = new HashSet<>();
    for (int run = 0; run < RUNS; run++) {
      for (int order = 0; order <= ORDERS; order++) {
        long start = System.nanoTime();
        answers.add(
            order == ORDERS ? answer(duck, queries.get(1)) : answer(own, queries.get(order)));
        millis[order][run] = (System.nanoTime() - start) / 1e6;
      }
    }
    if (answers.size() != 1) {
      throw new IllegalStateException("The answers differ: " + answers);
    }
    double[] medians = Arrays.stream(millis).mapToDouble(Quantiles.median()::compute).toArray();
    DoubleSummaryStatistics orders = Arrays.stream(medians, 0, ORDERS).summaryStatistics();
    System.out.printf(
        Locale.ROOT,
        "%-6s best %.1f ms, worst %.1f ms, ratio %.2f (target %.0f); DuckDB %.1f ms%n",
        lines.get(0).substring("-- ".length()),
        orders.getMin(),
        orders.getMax(),
        orders.getMax() / orders.getMin(),
        TARGET_RATIO,
        medians[ORDERS]);
  }

  private static List<String> answer(Statement statement, String query) throws SQLException {
    List<String> answer = new ArrayList<>();
    try (ResultSet rows = statement.executeQuery(query)) {
      while (rows.next()) {
        for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
          answer.add(rows.getString(column));
        }
      }
    }
    return answer;
  }
}
