package dev.lockstep.cli.internal;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.lockstep.session.internal.serving.PasswordFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs scripts from the command line, and checks the streams and the exit status. */
class ShellCommandTest {
  @TempDir Path folder;

  @Test
  void semicolonsInQuotesAndCommentsEndNothing() {
    String script =
        "\ufeff-- it's; a comment\nSELECT 'a;''b' AS `x;` /* ; */;;\n"
            + "SELECT 4 / 2 - 1 AS \"y;\" -- ;\n; /*/ ; */";
    assertEquals(
        new Invocation(0, "\"x;\"\n\"a;'b\"\n\"y;\"\n1\n", ""),
        Invocation.withInput(script, "--format", "CSV"));
  }

  @Test
  void aScriptStopsAtItsFirstFailureAndPointsAtIt() throws Exception {
    Path script =
        Files.writeString(
            folder.resolve("a.sql"), "SELECT 1 AS a;\n\nSELECT 1,\n\t'温度', oops;\nSELECT 2;");
    Invocation run = Invocation.of("--format", "csv", "-f", script.toString());
    assertEquals(1, run.status());
    assertEquals("a\n1\n", run.output());
    assertThat(run.errors(), startsWith("Error in " + script + ": Line 4, column 8: "));
    assertThat(run.errors(), endsWith("\n   '温度', oops\n           ^\n"));
  }

  @Test
  void aLongLineIsCutRoundThePlace() {
    Invocation run = Invocation.of("-c", "VALUES 1; SELECT " + "1, ".repeat(100) + "oops");
    assertThat(run.errors(), containsString("Line 1, column 318: "));
    assertThat(run.errors(), endsWith(" 1, oops\n" + " ".repeat(55) + "^\n"));
  }

  @Test
  void messagesCannotControlTheTerminal() {
    assertEquals(-1, Invocation.of("-c", "SELECT `\u001b[2J`").errors().indexOf(0x1b));
  }

  @Test
  void dotCommandsChangeSettingsAndKeepTables() {
    Invocation run =
        Invocation.withInput(
            """
            CREATE TABLE t (ts TIMESTAMP(3));
            INSERT INTO t VALUES ('2024-01-02'), ('2024-01-03');
            .timezone Asia/Shanghai
            .dialect tdengine
            .rows 1
            .timer on
            SELECT ts, "x" AS v FROM t;
            .quit
            SELECT oops;
            """);
    assertEquals(0, run.status());
    assertEquals("| 2024-01-02 08:00:00.000 | x |", run.output().lines().toList().get(3));
    assertEquals(5, run.output().lines().count());
    assertThat(
        run.errors(), matchesPattern("Showing the first 1 of 2 rows.*\n2 rows \\(.* s\\)\n"));
  }

  @Test
  void aScriptIsSplitAsItsCurrentDialectReadsIt() {
    Invocation run =
        Invocation.withInput(
            """
            .format csv
            SELECT 'a\\' AS a; SELECT E'b\\';' AS b;
            SET dialect = tdengine;
            SELECT 'c\\';' AS c;
            SET dialect = duckdb;
            SELECT n // d AS d FROM (VALUES (7, 2)) AS v (n, d); SELECT 5 AS e;
            """);
    assertEquals("a\na\\\nb\n\"b';\"\nc\n\"c';\"\nd\n3\ne\n5\n", run.output());
  }

  @Test
  void aPlanIsPrintedAsText() {
    Invocation run =
        Invocation.of(
            "-d",
            "../examples",
            "-c",
            "EXPLAIN ANALYZE SELECT * FROM trades t LEFT ASOF JOIN quotes q");
    assertThat(run.output(), matchesPattern("(?s)\\w[^\n]*rows=137.*\n  \\w.*"));
  }

  @Test
  void aFileThatCannotBeReadIsNamed() throws Exception {
    Path script = folder.resolve("a.sql");
    String prefix = "Error: Cannot read " + script;
    assertEquals(
        new Invocation(1, "", prefix + ": there is no such file\n"),
        Invocation.of("-f", script.toString()));
    Files.writeString(script, "SELECT 'é';", StandardCharsets.ISO_8859_1);
    assertEquals(
        prefix + ": it is not in UTF-8\n", Invocation.of("-f", script.toString()).errors());
    Files.writeString(script, ".read " + script);
    assertThat(
        Invocation.of("-f", script.toString()).errors(), containsString("already being read"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2 | --nonsense | Unknown option",
        "2 | --format xml | TABLE, CSV",
        "2 | --dialect oracle | standard, tdengine",
        "2 | --time-zone Mars | Asia/Shanghai",
        "2 | -c VALUES(1) -f a.sql | not both",
        "2 | serve --port 70000 | from 0 to 65535",
        "1 | -d nowhere -c VALUES(1) | nowhere",
        "1 | -c .nonsense | .help lists them",
        "1 | -c .format | Write .format table",
        "1 | -c SELECT(CAST(?\tAS\tINT)) | no value for a ?",
      })
  void failuresHaveAStatusAndAMessage(int status, String arguments, String message) {
    Invocation run = Invocation.of(arguments.split(" ", -1));
    assertEquals(status, run.status());
    assertEquals("", run.output());
    assertThat(run.errors(), containsString(message));
  }

  @Test
  void theLaunchersWarmUpRunsToItsLastStatement() throws Exception {
    for (String name : new String[] {"trades.csv", "quotes.csv", "meters.csv"}) {
      Files.copy(Path.of("../examples", name), folder.resolve(name));
    }
    Invocation run = Invocation.of("-d", folder.toString(), "-f", "src/main/warm-up.sql");
    assertThat(run.errors(), containsString("SELECT missing"));
  }

  @Test
  void helpIsAResult() {
    assertThat(Invocation.of("--help").output(), containsString("--time-zone"));
    assertThat(Invocation.of("serve", "--help").output(), containsString("Default: 8765"));
  }

  @Test
  void fileAccessNarrowsWhatSqlMayName() {
    Invocation run = Invocation.of("--file-access", "none", "-c", "SELECT * FROM 'pom.xml'");
    assertEquals(1, run.status());
    assertThat(run.errors(), containsString("may name no file"));
  }

  @Test
  void passwordMakesALineThatLetsItsUserIn(@TempDir Path home) throws IOException {
    Invocation run = Invocation.withInput("pä ss\n", "password", "ann");
    assertThat(run.output(), containsString("ann:SCRAM-SHA-256$4096:"));
    PasswordFile passwords =
        new PasswordFile(Files.writeString(home.resolve("users"), run.output()));
    assertEquals(
        List.of(true, false),
        List.of(passwords.accepts("ann", "pä ss"), passwords.accepts("ann", "pass")));
    assertThat(Invocation.of("password", "ann").errors(), containsString("password is empty"));
  }

  @Test
  void aStartUpScriptRunsFirstAndPrintsNoRows() throws IOException {
    Path script =
        Files.writeString(
            folder.resolve("init.sql"), "CREATE VIEW v AS SELECT 7 AS n; FROM v; .format csv");
    assertEquals(
        new Invocation(0, "n\n7\n", ""),
        Invocation.of("--init", script.toString(), "-c", "FROM v"));
  }

  @Test
  void aStartUpScriptThatFailsStopsTheShellAndTheServer() throws IOException {
    String script =
        Files.writeString(folder.resolve("init.sql"), "SELECT 1;\nSELECT oops;").toString();
    for (Invocation run :
        List.of(
            Invocation.of("--init", script, "-c", "SELECT 2"),
            Invocation.of("serve", "--port", "0", "--init", script))) {
      assertEquals(new Invocation(1, "", run.errors()), run);
      assertThat(run.errors(), startsWith("Error in " + script + ": Line 2, column 8"));
    }
  }
}
