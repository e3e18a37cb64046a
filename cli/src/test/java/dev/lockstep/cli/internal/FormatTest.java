package dev.lockstep.cli.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.matchesPattern;
import static org.junit.jupiter.api.Assertions.assertEquals;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Prints awkward values in each format. */
class FormatTest {
  private static String print(String format, String sql) {
    Invocation run = Invocation.of("-d", "../examples", "--format", format, "-c", sql);
    assertEquals("", run.errors());
    return run.output();
  }

  /** Returns a script that selects some texts, in a column {@code v} after a number {@code n}. */
  private static String texts(String... literals) {
    return "CREATE TABLE t (n INT, v VARCHAR); INSERT INTO t VALUES (-1, "
        + String.join("), (-1, ", literals)
        + "); SELECT * FROM t";
  }

  @Test
  void aTableAlignsWideTextAndShowsControlCharacters() {
    assertEquals(
        """
        +----+---------------+
        |  n | v             |
        +----+---------------+
        | -1 | 北京温度      |
        | -1 | e\u0301             |
        | -1 | a\\n\\u001b[31m |
        | -1 | NULL          |
        +----+---------------+
        """,
        print("table", texts("'北京温度'", "'e\u0301'", "'a\n\u001b[31m'", "NULL")));
  }

  @Test
  void anEmptyResultKeepsItsHeader() {
    String sql = "SELECT sym FROM trades WHERE size < 0";
    assertEquals("+-----+\n| sym |\n+-----+\n", print("table", sql));
    assertEquals("sym\n", print("csv", sql));
    assertEquals("[]\n", print("json", sql));
  }

  @Test
  void aLongTableHasEveryRowOnce() {
    assertEquals(
        137 * 137 + 4, print("table", "SELECT a.size FROM trades a, trades b").lines().count());
  }

  @Test
  void csvIsExact() {
    assertEquals(
        "n,v\n-1,=1+1\n-1,\"a,\"\"b\"\"\r\nc\"\n-1,\"\"\n-1,\n-1,\" x\"\n",
        print("csv", texts("'=1+1'", "'a,\"b\"\r\nc'", "''", "NULL", "' x'")));
  }

  @Test
  void noTextBecomesAFormulaInExcel() {
    assertEquals(
        List.of("\ufeffn,v", "-1,'=1+1", "-1,'-2", "-1,' @a", "-1,\"'\tb\"", "-1,'＋c", "-1,d=e"),
        print("excel", texts("'=1+1'", "'-2'", "' @a'", "'\tb'", "'＋c'", "'d=e'"))
            .lines()
            .toList());
    assertEquals("\ufeff'=a\r\n1\r\n", print("excel", "SELECT 1 AS `=a`"));
  }

  @Test
  void jsonParsesAndLosesNoColumn() throws Exception {
    JsonNode rows =
        new ObjectMapper()
            .readTree(
                print(
                    "json",
                    "SELECT 1.5 AS a, '\"\\\n\u0001' AS a, NULL AS b, TRUE AS c,"
                        + " CAST('NaN' AS DOUBLE) AS d, ts FROM trades LIMIT 2"));
    assertEquals(2, rows.size());
    assertEquals(
        "{\"a\":1.5,\"a_2\":\"\\\"\\\\\\n\\u0001\",\"b\":null,\"c\":true,\"d\":\"NaN\"}",
        rows.get(0).toString().replaceAll(",\"ts\":\"2024-01-02 09:30:07.080*\"", ""));
  }

  @Test
  void jsonLinesCanBePipedIntoAnotherShell() {
    String lines = print("jsonl", texts("'a\nb'", "NULL"));
    assertEquals("{\"n\":-1,\"v\":\"a\\nb\"}\n{\"n\":-1,\"v\":null}\n", lines);
    Invocation run =
        Invocation.withInput(
            lines,
            "--format",
            "csv",
            "-c",
            "SELECT sum(a.n) AS s, count(b.v) AS c FROM stdin a, read_json('/dev/stdin') b");
    assertEquals("s,c\n-4,2\n", run.output());
  }

  @Test
  void arrowIsAStreamThatKeepsItsTypes(@TempDir Path folder) throws IOException {
    try (OutputStream file = Files.newOutputStream(folder.resolve("out.arrows"))) {
      StandardStreams streams =
          new StandardStreams(InputStream.nullInputStream(), file, System.err, stream -> 0);
      ShellCommand.run(
          streams,
          "--format",
          "arrow",
          "-c",
          "SELECT CAST('2024-01-31 23:04:05.123456789' AS TIMESTAMP(9)) AS ts");
    }
    assertEquals(
        "ts\n2024-01-31 23:04:05.123456789\n",
        print("csv", "SELECT * FROM '" + folder.resolve("out.arrows") + "'"));
  }

  @Test
  void skippedRowsAreReported() {
    Invocation run =
        Invocation.withInput(
            "a,b\n1,2\nEND\n3,4\n",
            "--format",
            "csv",
            "-c",
            "SELECT * FROM read_csv('-', ignore_errors = true)");
    assertEquals("a,b\n1,2\n3,4\n", run.output());
    assertThat(run.errors(), containsString("Warning: Skipped 1 malformed row of standard input"));
  }

  @Test
  void standardInputIsNotBothAScriptAndATable() {
    assertThat(
        Invocation.withInput("SELECT * FROM stdin;").errors(), containsString("with -c or -f"));
  }

  @Test
  void aChartRisesAndFallsWithItsValues() {
    List<String> lines =
        print(
                "chart",
                "CREATE TABLE t (ts TIMESTAMP, v INT); INSERT INTO t VALUES ('2024-01-03', 0),"
                    + " ('2024-01-01', 0), ('2024-01-02', 10); SELECT * FROM t")
            .lines()
            .toList();
    assertEquals("v", lines.get(0).strip());
    assertThat(lines.get(1), matchesPattern(" +10 ┤ {39,42}\\S+"));
    assertThat(lines.get(17), matchesPattern(" +0 ┤\\S+ {70,}\\S+"));
    assertEquals(
        "2024-01-01 00:00:00 2024-01-03 00:00:00", lines.get(19).strip().replaceAll(" +", " "));
  }

  @Test
  void aChartHasAPanelForEachKey() {
    String chart = print("chart", "SELECT ts, location, temperature FROM weather");
    assertThat(chart, containsString("temperature (location=north)"));
    assertThat(chart, containsString("temperature (location=south)"));
  }

  @Test
  void aChartSaysWhatItNeeds() {
    Invocation run = Invocation.of("--format", "chart", "-c", "SELECT 1");
    assertEquals(1, run.status());
    assertThat(run.errors(), containsString("needs a time column"));
  }
}
