package dev.lockstep.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import com.google.common.io.Resources;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.PGConnection;

/**
 * Sends the same text to a real PostgreSQL and to the {@code postgres} dialect, through the same
 * driver. {@code -Dseed} and {@code -Dqueries} draw other and more expressions.
 */
class PostgresDifferentialTest extends PostgresTestBase {
  private static final String TABLE =
      """
      CREATE TABLE t (id INT, i INT, b BIGINT, x FLOAT8, n NUMERIC(9, 3), s TEXT, ts TIMESTAMPTZ);
      INSERT INTO t VALUES
        (1, 7, 10, 2.5, 2.5, 'a_b', '2024-03-31 00:30:01.25+00'),
        (2, -7, 3, -3.5, -0.5, 'A%c', '2024-11-03 23:59:59.999999+00'),
        (3, 2, 2, 0.001, 12.345, 'a\\b', '1969-12-31 12:00:00.5+00'),
        (4, NULL, NULL, NULL, NULL, NULL, NULL)""";

  private static EmbeddedPostgres real;
  private Connection theirs;
  private Connection ours;

  @BeforeAll
  static void startPostgres() throws IOException {
    int port;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    real =
        EmbeddedPostgres.builder()
            .setPort(port)
            .setServerConfig("listen_addresses", "127.0.0.1")
            .setLocaleConfig("locale", "C")
            .start();
  }

  @AfterAll
  static void stopPostgres() throws IOException {
    real.close();
  }

  @BeforeEach
  void connectBoth() throws SQLException {
    theirs = real.getPostgresDatabase().getConnection();
    ours = connect();
    onBoth(
        "SET TIME ZONE 'Europe/Berlin'; DROP TABLE IF EXISTS t; DROP TABLE IF EXISTS u; " + TABLE);
  }

  @AfterEach
  void disconnect() throws SQLException {
    theirs.close();
    ours.close();
  }

  private void onBoth(String sql) throws SQLException {
    execute(theirs, sql);
    execute(ours, sql);
  }

  /** Returns the labels and the cells, with numbers rounded so that their type does not count. */
  private static List<String> answer(Connection connection, String sql) throws SQLException {
    try (Statement statement = connection.createStatement();
        ResultSet results = statement.executeQuery(sql)) {
      List<String> cells = new ArrayList<>();
      int width = results.getMetaData().getColumnCount();
      for (int column = 1; column <= width; column++) {
        cells.add(results.getMetaData().getColumnLabel(column));
      }
      while (results.next()) {
        for (int column = 1; column <= width; column++) {
          cells.add(
              results.getObject(column) instanceof Number number
                  ? String.format(Locale.ROOT, "%.10e", number.doubleValue() + 0.0)
                  : results.getString(column));
        }
      }
      return cells;
    }
  }

  /** Returns how our answer differs from theirs, if it does. */
  private Stream<String> difference(String sql, List<String> expected) {
    Object actual;
    try {
      actual = answer(ours, sql);
    } catch (SQLException e) {
      actual = e.getMessage();
    }
    return actual.equals(expected)
        ? Stream.of()
        : Stream.of(sql + "\n  PostgreSQL " + expected + "\n  Lockstep   " + actual);
  }

  @Test
  void writtenQueriesGiveTheSameLabelsAndRows() throws Exception {
    List<String> faults = new ArrayList<>();
    for (String sql : Resources.readLines(Resources.getResource("postgres-queries.txt"), UTF_8)) {
      difference(sql, answer(theirs, sql)).forEach(faults::add);
    }
    assertEquals("", String.join("\n", faults));
  }

  @Test
  void drawnExpressionsGiveTheSameValues() throws SQLException {
    Random random = new Random(Long.getLong("seed", 0));
    int count = Integer.getInteger("queries", 150);
    int compared = 0;
    List<String> faults = new ArrayList<>();
    for (int i = 0; i < count && faults.size() < 5; i++) {
      String value = number(random, 3);
      String sql =
          switch (random.nextInt(3)) {
            case 0 -> "SELECT sum(%s) / 4 FROM t".formatted(value);
            case 1 ->
                "SELECT %s FROM t ORDER BY i%s"
                    .formatted(value, random.nextBoolean() ? "" : " DESC");
            default -> "SELECT sum(%s) OVER (ORDER BY id) / 8 FROM t ORDER BY id".formatted(value);
          };
      List<String> expected;
      try {
        expected = answer(theirs, sql);
      } catch (SQLException e) {
        // It has no such operator, or the value is out of range.
        continue;
      }
      compared++;
      difference(sql, expected).forEach(faults::add);
    }
    assertEquals("", String.join("\n", faults));
    assertThat(compared, greaterThan(count / 2));
  }

  private static String number(Random random, int depth) {
    List<String> leaves =
        List.of(
            "i",
            "b",
            "x",
            "n",
            "2",
            "3",
            "1.5",
            "extract(dow FROM ts)",
            "date_part('second', ts)",
            "date_part('milliseconds', ts)",
            "length(s)");
    List<String> forms =
        List.of(
            "# + #",
            "# - #",
            "# * #",
            "# / 4",
            "(#) / 2.0",
            "(#)::int",
            "(#)::bigint",
            "(#)::float8",
            "(#) ^ 2",
            "2 ^ i * #",
            "log(abs(#) + 2)",
            "- abs(#)",
            "coalesce(#, #)",
            "greatest(#, #)",
            "CASE WHEN s LIKE 'a\\_%' THEN # ELSE # END");
    if (depth == 0 || random.nextInt(5) == 0) {
      return leaves.get(random.nextInt(leaves.size()));
    }
    return Pattern.compile("#")
        .matcher(forms.get(random.nextInt(forms.size())))
        .replaceAll(hole -> Matcher.quoteReplacement(number(random, depth - 1)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "America/St_Johns", "Asia/Kathmandu"})
  void valuesAreWrittenByteForByteAsPostgresWritesThem(String zone) throws Exception {
    onBoth(
        "SET TIME ZONE '"
            + zone
            + "'; CREATE TABLE u (x FLOAT8, r REAL, n NUMERIC(30, 7), ts TIMESTAMPTZ, d DATE, s TEXT, raw BYTEA, ok BOOL)");
    Random random = new Random(zone.hashCode());
    StringBuilder data = new StringBuilder();
    List<String> texts = List.of("", "\\N", "\\\\N", "a,\"b\"", "\\t\\n\\r\\\\", "温 ", "\\\\.");
    for (int row = 0; row < 1000; row++) {
      double scale = Math.pow(10, random.nextInt(26) - 10);
      double x =
          row % 3 == 0
              ? random.nextInt() / Math.pow(10, random.nextInt(9))
              : random.nextGaussian() * scale;
      Instant time =
          Instant.ofEpochSecond(
              random.nextInt(2_000_000_000) + 100_000_000L,
              random.nextInt(1000) * (row % 2 == 0 ? 1000 : 1_000_000));
      data.append(
              String.join(
                  "\t",
                  row < 4 ? List.of("NaN", "-Infinity", "-0", "1e15").get(row) : "" + x,
                  "" + (float) (x % 1e7),
                  String.format(Locale.ROOT, "%.7f", x),
                  time.toString(),
                  LocalDate.ofEpochDay(random.nextInt(200_000) - 100_000).toString(),
                  texts.get(row % texts.size()),
                  "\\\\x" + HexFormat.of().toHexDigits(random.nextInt()),
                  "" + random.nextBoolean()))
          .append('\n');
    }
    for (Connection connection : List.of(theirs, ours)) {
      connection
          .unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY u FROM STDIN", new StringReader(data.toString()));
    }
    for (String format :
        List.of(
            "", "(FORMAT csv, HEADER)", "CSV DELIMITER ';' NULL 'none' ESCAPE '\\'", "BINARY")) {
      byte[] expected = copyOut(theirs, format);
      assertSameLines(expected, copyOut(ours, format));
      execute(ours, "TRUNCATE u");
      ours.unwrap(PGConnection.class)
          .getCopyAPI()
          .copyIn("COPY u FROM STDIN " + format, new ByteArrayInputStream(expected));
      assertSameLines(copyOut(theirs, ""), copyOut(ours, ""));
    }
  }

  private static byte[] copyOut(Connection connection, String format) throws Exception {
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    connection.unwrap(PGConnection.class).getCopyAPI().copyOut("COPY u TO STDOUT " + format, data);
    return data.toByteArray();
  }

  private static void assertSameLines(byte[] expected, byte[] actual) {
    assertIterableEquals(
        List.of(new String(expected, StandardCharsets.ISO_8859_1).split("\n")),
        List.of(new String(actual, StandardCharsets.ISO_8859_1).split("\n")));
  }
}
