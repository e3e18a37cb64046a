package dev.lockstep.spark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/**
 * Checks that Spark gives the rows of the local engine however the work is split. {@code -Dseeds}
 * tries more tables, and {@code -Dquery} only the queries that contain some text.
 */
class SameRowsIT {
  private static final List<Integer> PARTITIONS = List.of(1, 3, 17);

  @TestFactory
  Stream<DynamicTest> everyQuery() throws IOException {
    List<String> queries =
        Files.readAllLines(Path.of("src/test/resources/queries.txt")).stream()
            .filter(line -> !line.startsWith("#"))
            .flatMap(line -> Stream.of(fill(line, "", ""), fill(line, "ON (k)", "AND %s")))
            .distinct()
            .filter(query -> query.contains(System.getProperty("query", "")))
            .toList();
    SparkSession session = Sessions.local();
    int firstSeed = Integer.getInteger("seed", 0);
    return IntStream.range(firstSeed, firstSeed + Integer.getInteger("seeds", 1))
        .boxed()
        .flatMap(
            round ->
                queries.stream()
                    .map(
                        query ->
                            DynamicTest.dynamicTest(
                                query, () -> check(session, query, query.hashCode() + round))));
  }

  private static String fill(String line, String on, String and) {
    return line.replace("{ON}", on).replace("{AND}", and.replace("%s", "a.k = b.k")).strip();
  }

  private static void check(SparkSession session, String query, long seed) throws SQLException {
    SplittableRandom random = new SplittableRandom(seed);
    String zone = random.nextBoolean() ? "UTC" : "Europe/Berlin";
    session.conf().set("spark.sql.session.timeZone", zone);
    session.conf().set("spark.lockstep.batchSize", random.nextBoolean() ? "7" : "8192");
    session.conf().set("spark.lockstep.memoryLimit", random.nextInt(8) == 0 ? "1" : "64MB");
    List<List<Object>> expected;
    try (Connection local = DriverManager.getConnection("jdbc:lockstep:timeZone=" + zone)) {
      for (RandomTable table :
          List.of(
              RandomTable.of("a", 300, 8, random.nextLong()),
              RandomTable.of("b", 100 + random.nextInt(400), 3, random.nextLong()))) {
        table.addTo(session);
        table.addTo(local);
      }
      expected = Answers.of(local, query);
    }
    boolean inOrder = query.matches(".*ORDER BY [^()]*");
    for (int partitions : PARTITIONS) {
      session.conf().set("spark.lockstep.partitions", partitions);
      List<List<Object>> actual = Answers.of(LockstepSpark.sql(session, query));
      Answers.assertSame(
          query + " with " + partitions + " partitions, seed " + seed,
          inOrder ? expected : Answers.sorted(expected),
          inOrder ? actual : Answers.sorted(actual));
    }
  }
}
