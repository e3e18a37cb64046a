package dev.lockstep.adapter.internal.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests the JDBC source on SQLite. */
class SqliteSourceTest extends JdbcSourceContract {
  private static final String COUNT =
      "WITH RECURSIVE c (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM c LIMIT 1000000000000) ";

  @TempDir static Path folder;

  @Override
  String url() {
    return "jdbc:sqlite:" + folder.resolve("source.db") + "?synchronous=OFF";
  }

  @Override
  String slowQuery() {
    return COUNT + "SELECT one.n FROM c CROSS JOIN one WHERE c.n % 7 = 8";
  }

  @Override
  Source endless() throws Exception {
    return open(BERLIN, Map.of("query", COUNT + "SELECT a.n FROM c CROSS JOIN thousands a"));
  }

  @Override
  protected Source sourceOf(Batch rows) throws Exception {
    execute(
        "CREATE TABLE one (n INTEGER)",
        "INSERT INTO one VALUES (1)",
        "CREATE TABLE thousands (n INTEGER)",
        "INSERT INTO thousands " + COUNT + "SELECT n FROM c LIMIT 2000");
    return super.sourceOf(rows);
  }

  @Override
  Object bound(long micros) {
    return micros;
  }

  @Override
  List<DrawnColumn> timeColumns() {
    DrawnColumn seconds = DrawnColumn.times("INTEGER", time -> "" + time.getEpochSecond());
    return List.of(
        DrawnColumn.clocks("DATETIME"),
        DrawnColumn.times("TEXT", time -> "'" + time.atOffset(ZoneOffset.ofHours(14)) + "'")
            .with("'2024-03-10'", "'2024-03-31T02:30'", "' 2024-10-27 02:30:00-12:00'", "''"),
        seconds,
        seconds.with("'2024-03-31 02:30:00'", "1711846800.5", "NULL"),
        DrawnColumn.times("TIMESTAMP", time -> "" + time.toEpochMilli()),
        DrawnColumn.times("", time -> time.getEpochSecond() + "%09d".formatted(time.getNano())),
        DrawnColumn.times("REAL", time -> "julianday('" + DrawnColumn.clock(time) + "')"));
  }

  @Override
  List<DrawnColumn> keyColumns() {
    return List.of(
        DrawnColumn.text("TEXT").with("x'61'", "CAST(x'ff' AS TEXT)"),
        DrawnColumn.text("TEXT COLLATE NOCASE"),
        DrawnColumn.text("STRING").with("7.5"),
        DrawnColumn.text("").with("7", "7.0"),
        DrawnColumn.of("INTEGER", "7", "x'37'", "''", "9007199254740993"),
        DrawnColumn.of("", "7", "-1", "9007199254740993"));
  }

  @Test
  void numbersHaveEightBytes() throws Exception {
    assertReads("INTEGER", "9007199254740993", "BIGINT", "9007199254740993");
    assertReads("TINYINT", "300", "BIGINT", "300");
    assertReads("REAL", "0.123456789012; 2", "DOUBLE", "0.123456789012", "2.0");
    assertReads("NUMERIC", "2; 2.5", "DOUBLE", "2.0", "2.5");
    assertReads("DECIMAL(4, 2)", "12345.6", "DECIMAL(21, 2)", "12345.60");
    assertReads("", "1; 'one'", "VARCHAR", "1", "one");
    assertReads("", "1; 2", "BIGINT", "1", "2");
  }

  @Test
  void aTimeIsTextOrANumber() throws Exception {
    for (String literal :
        List.of(
            "'2024-07-01 14:30:15'",
            "'2024-07-01T12:30:15Z'",
            "1719837015",
            "1719837015000",
            "1719837015000000",
            "julianday('2024-07-01 12:30:15')")) {
      assertReads("DATETIME", literal, "TIMESTAMP(6)", "2024-07-01 12:30:15.000000");
    }
    assertReads("DATETIME", "1719837015000000001", "TIMESTAMP(9)", "2024-07-01 12:30:15.000000001");
  }

  @Test
  void theUnitOfANumberCanBeGiven() throws Exception {
    execute("CREATE TABLE early (at INTEGER)", "INSERT INTO early VALUES (1500)");
    Source source = open(BERLIN, Map.of("table", "early", "timeColumn", "at", "epochUnit", "ms"));
    assertThat(print(source, ZoneOffset.UTC), is(List.of("1970-01-01 00:00:01.500000")));
  }

  @Test
  void aValueThatItsTypeCannotHoldIsNamed() throws Exception {
    execute("CREATE TABLE loose (amount INTEGER)", "INSERT INTO loose VALUES (1), (2.5)");
    Source source = open("loose");
    assertThat(
        assertThrows(LockstepException.class, () -> print(source, BERLIN)).getMessage(),
        containsString("the column amount of loose: '2.5' is no BIGINT"));
  }

  @Test
  void aMistypedFileIsNotCreated() {
    Path file = folder.resolve("mistyped.db");
    Map<String, String> options = Map.of("url", "jdbc:sqlite:" + file, "table", "t");
    assertThrows(LockstepException.class, () -> open(BERLIN, options));
    assertThat(Files.exists(file), is(false));
  }
}
