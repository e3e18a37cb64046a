package dev.lockstep.session.internal;

import static dev.lockstep.session.internal.SessionSql.failure;
import static dev.lockstep.session.internal.SessionSql.run;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.LockstepException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Tests models, by way of the model and the custom source that the manual shows. */
class ModelTest {
  @TempDir private Path folder;

  @Test
  void theManualsModelAndSourceWork() throws IOException {
    Files.createDirectory(folder.resolve("exports"));
    Files.writeString(folder.resolve("exports/a.csv"), "ts;v\n1970-01-01 23:00:00.5;7\n");
    withManualsModel(
        source -> source,
        session -> {
          assertThat(run(session, "SELECT count(*), max(n) FROM clock"), contains("86400 86399"));
          assertThat(
              run(session, "SELECT n FROM clock WHERE ts > '1970-01-01 23:59:57.5'"),
              contains("86398", "86399"));
          assertThat(
              run(session, "SELECT v, n FROM readings LEFT ASOF JOIN clock"), contains("7 82800"));
          assertThat(
              run(session, "SHOW TABLES LIKE '%s'"),
              contains("exports file", "orders jdbc", "readings csv"));
          assertThat(
              failure(session, "DELETE FROM clock").getMessage(), containsString("type ticks"));
        });
  }

  @Test
  void aFaultySourceFailsTheQueryByName() throws IOException {
    withManualsModel(
        source -> source.replace("second * 1000 : second", "second % 9 * 1000 : 1 / (5 - second)"),
        session -> {
          assertThat(
              failure(session, "SELECT ts FROM clock").getMessage(),
              containsString("clock declares that it is ordered by ts, but a time goes backwards"));
          assertThat(
              failure(session, "SELECT n FROM clock").getMessage(),
              containsString("Cannot read clock"));
        });
  }

  @Test
  void anUnknownTypeIsNamedBesideTheKnownOnes() throws IOException {
    Map<String, String> properties = Map.of("model", "inline:" + block("json"));
    assertThat(
        assertThrows(LockstepException.class, () -> Session.open(properties)).getMessage(),
        containsString(
            "'ticks', but the types on the class path are arrow, csv, jdbc, json, parquet"));
  }

  @Test
  void stockCalciteScansATableWithoutTheParserFactory() throws IOException, SQLException {
    Files.writeString(folder.resolve("t.csv"), "ts,n,ok\n2024-01-01T00:00:00.25Z,7,true\n");
    Files.writeString(folder.resolve("broken.parquet"), "Only a query that names it may fail");
    String url =
        "jdbc:calcite:lex=JAVA;schemaFactory=dev.lockstep.adapter.LockstepSchemaFactory;"
            + "schema.timeZone=+08:00;schema.directory="
            + folder;
    try (Connection connection = DriverManager.getConnection(url);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery("SELECT ts, n + 1 FROM t WHERE ok")) {
      assertThat(rows.next(), is(true));
      assertThat(rows.getString(1) + " " + rows.getInt(2), is("2024-01-01 08:00:00.250 8"));
    }
  }

  @Test
  void theManualsSinkTakesWholeStatements() throws IOException {
    withManualsSink(
        source -> source,
        session -> {
          run(session, "INSERT INTO clock VALUES (2, 'two'), ('1970-01-01 00:00:00.001', 1)");
          assertThat(run(session, "SELECT note FROM clock"), contains("two", "1"));
          failure(session, "INSERT INTO clock (ts) SELECT 1 / (n - 9999) FROM range(20000) r (n)");
          run(session, "INSERT INTO clock (ts) SELECT ts + 1s FROM clock");
          assertThat(run(session, "SELECT count(*), count(note) FROM clock"), contains("4 2"));
        });
  }

  @Test
  void aSinkGetsItsOrderAndIsNamedWhenItFails() throws IOException {
    withManualsSink(
        source ->
            source
                .replace("Source, Sink {", "Source, Sink { public int sortColumn() { return 0; }")
                .replace("pending.add(rows)", "pending.add(rows.size() == 1 ? null : rows)")
                .replace("addAll(pending)", "addAll(List.copyOf(pending))"),
        session -> {
          run(session, "INSERT INTO clock VALUES (2, 'b'), (1, 'a'), (2, 'c')");
          assertThat(
              failure(session, "INSERT INTO clock (note) VALUES ('d')").getMessage(),
              containsString("ts of clock cannot be NULL"));
          assertThat(
              failure(session, "INSERT INTO clock VALUES (3, 'd')").getMessage(),
              containsString("Cannot write clock"));
          assertThat(run(session, "SELECT note FROM clock"), contains("a", "b", "c"));
        });
  }

  /** Puts the manual's sink in the place of the table {@code clock}. */
  private void withManualsSink(UnaryOperator<String> edit, Consumer<Session> test)
      throws IOException {
    String sink =
        block("java", "## Taking INSERT")
            .replace("Notes", "Ticks")
            .replace("\"notes\"", "\"ticks\"");
    withManualsModel(source -> edit.apply(sink), test);
  }

  private void withManualsModel(UnaryOperator<String> edit, Consumer<Session> test)
      throws IOException {
    Path classes = Files.createDirectory(folder.resolve("classes"));
    Path source = Files.writeString(classes.resolve("Ticks.java"), edit.apply(block("java")));
    String classPath = System.getProperty("java.class.path");
    assertThat(
        ToolProvider.getSystemJavaCompiler()
            .run(null, null, null, "-proc:none", "-cp", classPath, source.toString()),
        is(0));
    Path services = Files.createDirectories(classes.resolve("META-INF/services"));
    Files.writeString(services.resolve("dev.lockstep.adapter.SourceFactory"), "Ticks\n");
    Path model = Files.writeString(folder.resolve("model.json"), block("json"));
    ClassLoader before = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader loader = new URLClassLoader(new URL[] {classes.toUri().toURL()}, before)) {
      Thread.currentThread().setContextClassLoader(loader);
      test.accept(Session.open(Map.of("model", model.toString())));
    } finally {
      Thread.currentThread().setContextClassLoader(before);
    }
  }

  private static String block(String language) throws IOException {
    return block(language, "");
  }

  private static String block(String language, String heading) throws IOException {
    Path docs = Files.isDirectory(Path.of("docs")) ? Path.of("docs") : Path.of("../docs");
    String page = Files.readString(docs.resolve("sources.md"));
    int start = page.indexOf("```" + language, page.indexOf(heading)) + 3 + language.length();
    return page.substring(start, page.indexOf("```", start));
  }
}
