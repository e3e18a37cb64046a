package dev.lockstep.testing.durable;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.jdbc.Batches;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Tests what a script cannot see of durable tables: their files, and readers beside writers. */
class DurableTableTest extends DurableTestBase {
  private static final String PARTS = ".*\\.parquet";

  @Test
  void smallInsertsShareOneFileThatDuckDbReads() throws Exception {
    run("CREATE TABLE t (ts TIMESTAMP(9), sym VARCHAR, price DECIMAL(8, 2)) LOCATION 't'");
    assertThat(askDuckDb("SELECT count(price) FROM 't/*.parquet'"), contains("0"));
    for (int i = 1; i <= 100; i++) {
      run("INSERT INTO t VALUES (" + i + ", 's" + i % 3 + "', " + i + ".25)");
    }
    assertThat(list("t", PARTS), contains("part-0000000001.parquet"));
    assertThat(
        askDuckDb("SELECT count(*), count(DISTINCT sym), sum(price) FROM 't/**/*.parquet'"),
        contains("100 3 5075.00"));
  }

  /**
   * Times repeat and come late, and the statements cross the size at which a file is left alone.
   */
  @Test
  void rowsComeInOrderOfTimeAndThenOfInsertion() throws Exception {
    run(
        "CREATE TABLE t (ts TIMESTAMP, n BIGINT, a INT, b INT, c INT, d INT, e INT, f INT) TIMESTAMP(ts) LOCATION 't'");
    Random random = new Random(Long.getLong("seed", 1));
    List<long[]> inserted = new ArrayList<>();
    for (int statement = 0; statement < 30; statement++) {
      int first = inserted.size();
      int end = first + (statement % 10 == 7 ? 40_000 : 1 << random.nextInt(15));
      long start = random.nextInt(5_000);
      run(
          "INSERT INTO t (ts, n) SELECT %s + n * 7 %% 1000, n FROM range(%s, %s) r (n)"
              .formatted(start, first, end));
      LongStream.range(first, end).forEach(n -> inserted.add(new long[] {start + n * 7 % 1000, n}));
    }
    inserted.sort(Comparator.comparingLong(row -> row[0]));
    assertThat(list("t", PARTS).size(), greaterThan(4));
    assertThat(
        run("SELECT CAST(ts AS BIGINT), n FROM t")
            .equals(inserted.stream().map(row -> row[0] + " " + row[1]).toList()),
        is(true));
  }

  @Test
  void anOpenResultKeepsItsRowsWhileTheLastFileIsReplaced() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT * FROM range(300000)");
    run("INSERT INTO t VALUES (-1)");
    try (Connection other = connect("threads=1");
        ResultSet rows = other.createStatement().executeQuery("SELECT * FROM t")) {
      rows.next();
      run("INSERT INTO t VALUES (-2)");
      List<String> rest = rest(rows);
      assertThat(rest.size() + " " + rest.get(rest.size() - 1), is("300000 -1"));
      assertThat(run(other, "SELECT * FROM t").size(), is(300_002));
    }
  }

  @Test
  void aTableThatHasLongBeenQuietShowsItsNextRow() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT 1 AS n");
    Files.setLastModifiedTime(
        directory.resolve("t/part-0000000001.parquet"), FileTime.fromMillis(0));
    assertThat(run("SELECT sum(n) FROM t"), contains("1"));
    assertThat(run("SELECT sum(n) FROM t"), contains("1"));
    run("INSERT INTO t VALUES (2)");
    assertThat(run("SELECT sum(n) FROM t"), contains("3"));
  }

  @Test
  void connectionsOfOneProcessAppendAtOnce() throws Exception {
    List<Callable<List<String>>> writers = new ArrayList<>();
    for (int writer = 0; writer < 4; writer++) {
      int first = 25 * writer;
      writers.add(
          () -> {
            try (Connection own = connect("")) {
              run(own, "CREATE TABLE IF NOT EXISTS t (n INTEGER) LOCATION 't'");
              for (int n = first; n < first + 25; n++) {
                run(own, "INSERT INTO t VALUES (" + n + ")");
              }
              return run(own, "SELECT count(*) FROM t WHERE n - " + first + " BETWEEN 0 AND 24");
            }
          });
    }
    ExecutorService threads = Executors.newFixedThreadPool(writers.size());
    try {
      for (Future<List<String>> own : threads.invokeAll(writers)) {
        assertThat(own.get(), contains("25"));
      }
    } finally {
      threads.shutdown();
    }
    assertThat(run("SELECT count(*), count(DISTINCT n) FROM t"), contains("100 100"));
    assertThat(list("", ".*"), contains("t"));
  }

  @Test
  void aBatchOrALoadIsStoredWholeOrNotAtAll() throws Exception {
    run("CREATE TABLE t (n BIGINT NOT NULL, k VARCHAR DEFAULT 'k') LOCATION 't'");
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t (n) VALUES (?)")) {
      for (Integer n : new Integer[] {1, null}) {
        insert.setObject(1, n);
        insert.addBatch();
      }
      assertThrows(SQLException.class, insert::executeBatch);
      insert.setInt(1, 2);
      insert.addBatch();
      insert.executeBatch();
    }
    Batch three = new Batch(1, new LongVector(new long[] {3}, null, 1));
    Batches.load(connection, "t", List.of(new Column("n", Type.BIGINT)), three);
    assertThat(
        failure(connection, "INSERT INTO t (n) SELECT nullif(n, 199999) FROM range(200000) r (n)"),
        containsString("cannot be NULL"));
    assertThat(run("SELECT * FROM t"), contains("2 k", "3 k"));
    assertThat(list("t", "\\..*"), empty());
  }

  @Test
  void aPreparedInsertFollowsATableThatIsMadeAgain() throws Exception {
    run("CREATE TABLE t (n INTEGER) LOCATION 'folder'");
    try (PreparedStatement insert = connection.prepareStatement("INSERT INTO t VALUES (1.5)")) {
      MoreFiles.deleteRecursively(
          directory.resolve("folder"), RecursiveDeleteOption.ALLOW_INSECURE);
      assertThat(
          assertThrows(SQLException.class, insert::execute).getMessage(),
          containsString("folder of t is gone"));
      run("DROP TABLE t");
      run("CREATE TABLE t (n DOUBLE) LOCATION 'folder'");
      insert.execute();
    }
    assertThat(run("SELECT * FROM t"), contains("1.5"));
  }

  @Test
  void oldFilesMayBeDeletedButNoneAdded() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT * FROM range(300000)");
    run("INSERT INTO t VALUES (-1)");
    Path moved =
        Files.move(
            directory.resolve("t/part-0000000001.parquet"), directory.resolve("t/mine.parquet"));
    assertThat(
        failure(connection, "SELECT * FROM t"),
        containsString("mine.parquet: it lies in a table's folder"));
    Files.delete(moved);
    assertThat(run("SELECT * FROM t"), contains("-1"));
    Files.delete(directory.resolve("t/part-0000000002.parquet"));
    assertThat(run("SELECT * FROM t"), empty());
    run("INSERT INTO t VALUES (-2)");
    assertThat(run("SELECT * FROM t"), contains("-2"));
  }

  @Test
  void damageIsNamedAndLeftAsItIs() throws Exception {
    run("CREATE TABLE t LOCATION 't' AS SELECT 1 AS n");
    Path definition = directory.resolve("t/_lockstep.json");
    String json = Files.readString(definition);
    Map<String, String> faults =
        Map.of(
            json.replace(": 1,", ": 2,"),
            "format version 2",
            json.replace("INTEGER", "VARCHAR"),
            "do not have the columns",
            json.replace("INTEGER", "TIMESTAMP"),
            "it is damaged",
            json.substring(0, 30),
            "it is damaged",
            "",
            "it is damaged");
    for (Map.Entry<String, String> fault : faults.entrySet()) {
      Files.writeString(definition, fault.getKey());
      assertThat(failure(connection, "SELECT * FROM t"), containsString(fault.getValue()));
      assertThat(failure(connection, "INSERT INTO t VALUES (2)"), containsString(fault.getValue()));
    }
    Files.writeString(definition, json);
    assertThat(run("SELECT * FROM t"), contains("1"));

    Path part = directory.resolve("t/part-0000000001.parquet");
    byte[] cut = Arrays.copyOf(Files.readAllBytes(part), 40);
    Files.write(part, cut);
    assertThat(failure(connection, "INSERT INTO t VALUES (2)"), containsString("truncated"));
    assertThat(Files.readAllBytes(part), is(cut));
  }

  /** The folder was written by the first release with this format, and must never be rewritten. */
  @Test
  void aTableOfFormatVersion1OpensAndTakesRows() throws Exception {
    Path table = Files.createDirectory(directory.resolve("t"));
    try (Stream<Path> files = Files.list(Path.of("src/test/resources/stored/version-1"))) {
      for (Path file : files.toList()) {
        Files.copy(file, table.resolve(file.getFileName()));
      }
    }
    run("INSERT INTO t (ts) VALUES ('2024-01-02 09:29:59')");
    assertThat(run("SELECT count(*) FROM t"), contains("20002"));
    assertThat(
        run(
            "SELECT hour(seen AT TIME ZONE 'Asia/Tokyo'), hour(ts AT TIME ZONE 'Asia/Tokyo') FROM t WHERE b"),
        contains("15 18"));
    assertThat(
        run("SELECT * FROM t WHERE ts > '2024-01-01'"),
        contains(
            "null 2024-01-02 09:29:59.000000000 false null null null null null null null it's null null null null",
            "2024-01-01 00:00:00.001 2024-01-02 09:30:00.123456789 true -128 255 -2147483648"
                + " 9223372036854775807 0.5 0.1 12345678901234567890.12 温度 00ff 2024-02-29"
                + " 01:02:03.456 01:30:00"));
    assertThat(
        failure(connection, "INSERT INTO t (ts, u) VALUES (0, 256)"),
        containsString("holds 0 to 255"));
    assertThat(
        failure(connection, "INSERT INTO t (ts, s) VALUES (0, NULL)"),
        containsString("cannot be NULL"));
  }
}
