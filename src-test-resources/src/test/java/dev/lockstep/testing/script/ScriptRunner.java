package dev.lockstep.testing.script;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.calcite.avatica.ConnectStringParser;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.DynamicTest;

/** Runs one script in one way, and reports every statement that does not do what it should. */
public final class ScriptRunner {
  private static final int FAULTS_SHOWN = 8;
  private static final int ROWS_SHOWN = 25;
  private static final Pattern INTERNAL_FAULT =
      Pattern.compile(
          "NullPointerException|ClassCastException|IndexOutOfBounds|AssertionError"
              + "|CannotPlanException|fault of its own");

  private final Script script;
  private final Run run;
  private final Path temp;
  private final boolean filling;
  private final List<String> faults = new ArrayList<>();

  /** The file's lines; filling appends to them or replaces them, and so keeps their numbers. */
  private final List<String> filled;

  private ScriptRunner(Script script, Run run, Path temp) {
    this.script = script;
    this.run = run;
    this.temp = temp;
    this.filling = run == LocalRun.DEFAULT && System.getProperty("fill") != null;
    this.filled = filling ? Script.readLines(script.file()) : List.of();
  }

  /** Returns a test for each file in each of the selected runs. */
  public static Stream<DynamicTest> tests(List<Path> files, List<Run> runs) {
    return runs.stream()
        .filter(Run::isSelected)
        .flatMap(run -> files.stream().map(file -> test(file, run)));
  }

  private static DynamicTest test(Path file, Run run) {
    return DynamicTest.dynamicTest(
        file.getParent().getFileName() + "/" + file.getFileName() + " [" + run.name() + "]",
        () -> check(new Script(file), run));
  }

  static void check(Script script, Run run) throws IOException, SQLException {
    if (script.skips(run)) {
      return;
    }
    Path temp = Files.createTempDirectory("lockstep-script");
    try {
      new ScriptRunner(script, run, temp).runSteps();
    } finally {
      MoreFiles.deleteRecursively(temp, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  static Properties parseProperties(String text) throws SQLException {
    return ConnectStringParser.parse(text);
  }

  private void runSteps() throws IOException, SQLException {
    Connection connection = null;
    try {
      for (Step step : script.steps()) {
        if (step.connect != null) {
          if (connection != null) {
            run.disconnect(connection);
          }
          connection = connect(step.connect);
        }
        if (!step.skippedRuns.contains(run.name())) {
          runStep(requireNonNull(connection), step);
        }
      }
    } finally {
      if (connection != null) {
        run.disconnect(connection);
      }
    }
    if (filling) {
      Files.writeString(script.file(), String.join("\n", filled) + "\n");
    }
    if (!faults.isEmpty()) {
      throw new AssertionError(
          faults.size()
              + " failed\n"
              + String.join("\n", faults.subList(0, Math.min(FAULTS_SHOWN, faults.size()))));
    }
  }

  private Connection connect(String settings) throws SQLException {
    Properties properties = parseProperties(expand(settings));
    if (script.isPage()) {
      properties.putIfAbsent("directory", expand("${examples}"));
    }
    return run.connect(properties);
  }

  private String expand(String text) {
    return text.replace("${here}", script.file().getParent().toString())
        .replace("${temp}", temp.toString())
        .replace("${examples}", Script.ROOT.resolve("examples").toString());
  }

  private void runStep(Connection connection, Step step) {
    String fault;
    try (Statement statement = connection.createStatement()) {
      if (!step.rows.isEmpty()) {
        run.beforeQuery(connection);
      }
      fault =
          statement.execute(expand(step.sql))
              ? checkRows(step, new Rows(statement.getResultSet(), run))
              : checkUpdate(step, statement.getLargeUpdateCount());
      if (fault == null && step.checksPlan() && run == LocalRun.DEFAULT) {
        fault = checkPlan(step, statement);
      }
    } catch (SQLException e) {
      fault = checkError(step, e);
    }
    if (fault != null) {
      faults.add(script.file().getFileName() + ":" + step.line + ": " + step.sql + "\n  " + fault);
    }
  }

  private @Nullable String checkRows(Step step, Rows rows) {
    if (step.error != null || step.count != null) {
      return "expected " + (step.error != null ? "an error" : "a count") + show(rows);
    }
    if (!step.rows.isEmpty()) {
      String difference = rows.difference(step.rows, step.unordered);
      return difference == null ? null : difference + show(rows);
    }
    if (filling && (!script.isPage() || rows.size() <= ROWS_SHOWN)) {
      String last = filled.get(step.lastLine - 1);
      String result = String.join("\n", rows.lines());
      filled.set(
          step.lastLine - 1,
          last.strip().equals("```") ? ";\n" + result + "\n" + last : last + "\n" + result);
      return null;
    }
    return script.isPage() || step.checksPlan()
        ? null
        : "the query has no expected rows; -Dfill writes them in" + show(rows);
  }

  private static String show(Rows rows) {
    List<String> lines = rows.lines();
    return "; got\n" + String.join("\n", lines.subList(0, Math.min(ROWS_SHOWN, lines.size())));
  }

  private static @Nullable String checkUpdate(Step step, long count) {
    if (step.error != null || !step.rows.isEmpty()) {
      return "expected " + (step.error != null ? "an error" : "rows") + ", got a count of " + count;
    }
    return step.count == null || step.count == count
        ? null
        : "expected a count of " + step.count + ", got " + count;
  }

  private @Nullable String checkPlan(Step step, Statement statement) throws SQLException {
    StringBuilder plan = new StringBuilder();
    try (ResultSet lines = statement.executeQuery("EXPLAIN " + expand(step.sql))) {
      while (lines.next()) {
        plan.append(lines.getString(1)).append('\n');
      }
    }
    for (String text : step.planHas) {
      if (plan.indexOf(text) < 0) {
        return "the plan should have '" + text + "':\n" + plan;
      }
    }
    for (String text : step.planLacks) {
      if (plan.indexOf(text) >= 0) {
        return "the plan should lack '" + text + "':\n" + plan;
      }
    }
    return null;
  }

  private @Nullable String checkError(Step step, SQLException failure) {
    String message = String.valueOf(failure.getMessage());
    if (Throwables.getCausalChain(failure).stream()
        .anyMatch(cause -> INTERNAL_FAULT.matcher(cause.toString()).find())) {
      String trace = Throwables.getStackTraceAsString(Throwables.getRootCause(failure));
      return message + "\n" + String.join("\n", trace.lines().limit(12).toList());
    }
    if (step.error == null) {
      return message;
    }
    if (step.error.isEmpty() && filling) {
      filled.set(step.errorLine - 1, "--! error: " + message.lines().findFirst().orElse(""));
      return null;
    }
    return !step.error.isEmpty() && message.contains(expand(step.error))
        ? null
        : "expected an error with '" + step.error + "', got: " + message;
  }
}
