package dev.lockstep.spark;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that Spark gives the rows of the local engine however the work is split. {@code -Dseeds}
 * tries more tables, and {@code -Dquery} only the queries that contain some text.
 */
class SameRowsIT {
  private static final List<Integer> PARTITIONS = List.of(1, 3, 17);
  private static final int QUERIES_PER_LAYOUT = 8;

  @TestFactory
  Stream<DynamicTest> shuffled() throws IOException {
    List<String> queries = queries("queries.txt", "bounded-queries.txt");
    SparkSession session = LoopbackSessions.local();
    return rounds()
        .flatMap(
            round ->
                queries.stream()
                    .map(
                        query ->
                            dynamicTest(
                                query,
                                () -> checkShuffled(session, query, query.hashCode() + round))));
  }

  @TestFactory
  Stream<DynamicTest> readInTimeRanges(@TempDir Path folder) throws IOException {
    List<String> queries = queries("bounded-queries.txt");
    return rounds()
        .flatMap(
            round ->
                Lists.partition(queries, QUERIES_PER_LAYOUT).stream()
                    .map(
                        some -> {
                          long seed = some.hashCode() + round;
                          Path files = folder.resolve(round + "-" + seed);
                          return dynamicTest("seed " + seed, () -> checkRanged(some, files, seed));
                        }));
  }

  private static Stream<Integer> rounds() {
    int first = Integer.getInteger("seed", 0);
    return IntStream.range(first, first + Integer.getInteger("seeds", 1)).boxed();
  }

  private static List<String> queries(String... files) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String file : files) {
      lines.addAll(Files.readAllLines(Path.of("src/test/resources", file)));
    }
    return lines.stream()
        .filter(line -> !line.startsWith("#"))
        .flatMap(line -> Stream.of(fill(line, "", ""), fill(line, "ON (k)", "AND %s")))
        .distinct()
        .filter(query -> query.contains(System.getProperty("query", "")))
        .toList();
  }

  private static String fill(String line, String on, String and) {
    return line.replace("{ON}", on).replace("{AND}", and.replace("%s", "a.k = b.k")).strip();
  }

  private static void checkShuffled(SparkSession session, String query, long seed)
      throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    try (Connection local = configure(session, random)) {
      for (RandomTable table :
          List.of(
              RandomTable.of("a", 300, 8, random.nextLong()),
              RandomTable.of("b", 100 + random.nextInt(400), 3, random.nextLong()))) {
        table.toDataset(session).createOrReplaceTempView(table.name());
        table.addTo(local);
      }
      check(session, local, query, seed);
    }
  }

  /** The files have many splits and row groups, and pages that end at other rows in each column. */
  private static void checkRanged(List<String> queries, Path folder, long seed)
      throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    SparkSession session = LoopbackSessions.local();
    session.conf().set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS");
    session.conf().set("spark.sql.parquet.enableVectorizedReader", random.nextInt(4) != 0);
    session.conf().set("spark.sql.files.openCostInBytes", 0);
    session.conf().set("spark.sql.files.maxPartitionBytes", 50_000);
    int[] bursts = random.ints(150, 0, 400_000).toArray();
    try (Connection local = configure(session, random)) {
      for (String name : List.of("a", "b")) {
        RandomTable table = RandomTable.of(name, 2000, bursts, random).roughlyOrdered(random);
        table
            .toDataset(session)
            .write()
            .option("parquet.enable.dictionary", random.nextBoolean())
            .option("parquet.block.size", 20_000)
            .option("parquet.page.size", 64)
            .option("parquet.page.size.row.check.min", 1)
            .option("parquet.page.row.count.limit", 9)
            .parquet(folder + "/" + name);
        session.read().parquet(folder + "/" + name).createOrReplaceTempView(name);
        table.addTo(local);
      }
      for (String query : queries) {
        List<Boolean> ranged =
            check(session, local, query, seed).stream()
                .map(SparkAnswers::cameFromTimeRanges)
                .toList();
        assertThat(query, ranged, everyItem(is(true)));
      }
    }
  }

  /** Chooses a session's settings, and returns a local connection in the same zone. */
  private static Connection configure(SparkSession session, SplittableRandom random)
      throws SQLException {
    String zone = random.nextBoolean() ? "UTC" : "Europe/Berlin";
    session.conf().set("spark.sql.session.timeZone", zone);
    session.conf().set("spark.lockstep.batchSize", random.nextBoolean() ? "7" : "8192");
    session.conf().set("spark.lockstep.memoryLimit", random.nextInt(8) == 0 ? "1" : "64MB");
    return DriverManager.getConnection("jdbc:lockstep:timeZone=" + zone);
  }

  /** Returns the result for each number of partitions, all of which have the right rows. */
  private static List<Dataset<Row>> check(
      SparkSession session, Connection local, String query, long seed) throws SQLException {
    List<List<Object>> expected = SparkAnswers.of(local, query);
    boolean inOrder = query.matches(".*ORDER BY [^()]*");
    List<Dataset<Row>> results = new ArrayList<>();
    for (int partitions : PARTITIONS) {
      session.conf().set("spark.lockstep.partitions", partitions);
      Dataset<Row> result = LockstepSpark.sql(session, query);
      List<List<Object>> actual = SparkAnswers.of(result);
      SparkAnswers.assertSame(
          query + " with " + partitions + " partitions, seed " + seed,
          inOrder ? expected : SparkAnswers.sorted(expected),
          inOrder ? actual : SparkAnswers.sorted(actual));
      results.add(result);
    }
    return results;
  }
}
