package dev.lockstep.spark;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.math.BigDecimal;
import java.math.MathContext;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.sql.Timestamp;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** Reads results from Spark and from JDBC in one form, and compares them. */
final class SparkAnswers {
  private static final MathContext SORTING_DIGITS = new MathContext(6);

  private SparkAnswers() {}

  static List<List<Object>> of(Dataset<Row> result) {
    List<List<Object>> rows = new ArrayList<>();
    for (Row row : result.collectAsList()) {
      rows.add(IntStream.range(0, row.size()).mapToObj(i -> plain(row.get(i))).toList());
    }
    return rows;
  }

  static List<List<Object>> of(Connection connection, String query) throws SQLException {
    List<List<Object>> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      while (result.next()) {
        List<Object> row = new ArrayList<>();
        for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
          row.add(plain(result.getObject(column)));
        }
        rows.add(row);
      }
    }
    return rows;
  }

  /** Returns whether tasks read their own ranges of some files for a result, without a shuffle. */
  static boolean cameFromTimeRanges(Dataset<Row> result) {
    return result.queryExecution().toRdd().toDebugString().contains("Lockstep time ranges");
  }

  private static Object plain(Object value) {
    if (value instanceof Double) {
      return value;
    }
    if (value instanceof Timestamp time) {
      return time.toInstant().toString();
    }
    return value instanceof byte[] bytes ? Arrays.toString(bytes) : String.valueOf(value);
  }

  static List<List<Object>> sorted(List<List<Object>> rows) {
    return rows.stream()
        .map(row -> Map.entry(row.stream().map(SparkAnswers::sortKey).toList().toString(), row))
        .sorted(Map.Entry.comparingByKey())
        .map(Map.Entry::getValue)
        .toList();
  }

  /** Sums may differ in their last digits, which should not change the order. */
  private static Object sortKey(Object value) {
    return value instanceof Double number && Double.isFinite(number)
        ? new BigDecimal(number * Math.E).round(SORTING_DIGITS)
        : value;
  }

  static void assertSame(String context, List<List<Object>> expected, List<List<Object>> actual) {
    for (int row = 0; row < Math.min(expected.size(), actual.size()); row++) {
      for (int column = 0; column < expected.get(row).size(); column++) {
        if (!isSame(expected.get(row).get(column), actual.get(row).get(column))) {
          assertEquals(expected.get(row), actual.get(row), context + ", row " + row);
        }
      }
    }
    assertEquals(expected.size(), actual.size(), context + ", number of rows");
  }

  private static boolean isSame(Object expected, Object actual) {
    return expected.equals(actual)
        || (expected instanceof Double first
            && actual instanceof Double second
            && Math.abs(first - second) <= 1e-9 * Math.max(1, Math.abs(first)));
  }
}
