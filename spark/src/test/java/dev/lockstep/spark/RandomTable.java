package dev.lockstep.spark;

import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;

/**
 * Seeded rows that are hard to split: half have one key, many share a time, some keys and times are
 * NULL, and long stretches of time have no row at all.
 */
record RandomTable(String name, List<Row> rows, int slices) {
  private static final String COLUMNS =
      "id INT, ts TIMESTAMP, k STRING, g INT, v DOUBLE, w BIGINT, d DECIMAL(9, 2)";

  /** The rows span the night on which Berlin's clocks go back. */
  private static final Instant START = Instant.parse("2024-10-27T00:50:00Z");

  private static final int SECONDS = 1200;

  static RandomTable of(String name, int size, int bursts, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return of(name, size, random.ints(bursts, 0, SECONDS).toArray(), random);
  }

  /** Returns rows of which most lie within a minute after one of some seconds. */
  static RandomTable of(String name, int size, int[] starts, SplittableRandom random) {
    List<Row> rows = new ArrayList<>();
    for (int id = 0; id < size; id++) {
      int second =
          random.nextInt(40) == 0
              ? random.nextInt(SECONDS)
              : starts[random.nextInt(starts.length)] + random.nextInt(60);
      Instant time =
          START
              .plusSeconds(second)
              .plusNanos(random.nextInt(5) == 0 ? 1000L * random.nextInt(3) : 0);
      // "Aa" and "BB" have the same hash.
      String[] keys = {"Aa", "BB", "Aa", "Aa", "Aa", "c", "d", "k" + random.nextInt(12)};
      rows.add(
          RowFactory.create(
              id,
              random.nextInt(50) == 0 ? null : time,
              random.nextInt(25) == 0 ? null : keys[random.nextInt(keys.length)],
              random.nextInt(3),
              random.nextInt(3) == 0 ? null : random.nextInt(400) / 4.0,
              random.nextInt(30) == 0 ? (Long) random.nextLong(1000) : null,
              BigDecimal.valueOf(random.nextInt(20_000) - 10_000, 2)));
    }
    if (random.nextInt(3) == 0) {
      rows.sort(Comparator.comparing(row -> row.isNullAt(1) ? START : row.getInstant(1)));
    }
    return new RandomTable(name, rows, 1 + random.nextInt(4));
  }

  /**
   * Returns the rows nearly in order of time, in one run or in two. NULL times lie at one end, or
   * are left out.
   */
  RandomTable roughlyOrdered(SplittableRandom random) {
    int runs = 1 + random.nextInt(2);
    int lateness = 1 + random.nextInt(5);
    long nullTime = random.nextBoolean() ? Long.MIN_VALUE : Long.MAX_VALUE;
    Comparator<Row> byRun = Comparator.comparing(row -> row.getInt(0) % runs);
    Comparator<Row> byArrival =
        Comparator.comparing(
            row ->
                row.isNullAt(1)
                    ? nullTime
                    : row.getInstant(1).getEpochSecond() + row.getInt(0) % lateness);
    boolean keepsNulls = random.nextBoolean();
    return new RandomTable(
        name,
        rows.stream()
            .filter(row -> keepsNulls || !row.isNullAt(1))
            .sorted(byRun.thenComparing(byArrival))
            .toList(),
        slices);
  }

  Dataset<Row> toDataset(SparkSession session) {
    JavaRDD<Row> sliced =
        JavaSparkContext.fromSparkContext(session.sparkContext()).parallelize(rows, slices);
    return session.createDataFrame(sliced, StructType.fromDDL(COLUMNS));
  }

  void addTo(Connection connection) throws SQLException {
    String columns = COLUMNS.replace("STRING", "VARCHAR").replace("TIMESTAMP", "TIMESTAMP(6)");
    String values =
        rows.stream()
            .map(
                row ->
                    IntStream.range(0, row.size())
                        .mapToObj(i -> literal(row.get(i)))
                        .collect(Collectors.joining(", ", "(", ")")))
            .collect(Collectors.joining(", "));
    try (Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE " + name + " (" + columns + ")");
      statement.execute("INSERT INTO " + name + " VALUES " + values);
    }
  }

  private static String literal(Object value) {
    return value == null || value instanceof Number ? String.valueOf(value) : "'" + value + "'";
  }
}
