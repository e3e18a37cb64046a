package dev.lockstep.testing.script;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** SQL statements with their expected results in comments. This module's README has the format. */
public final class Script {
  /** The root of the repository; tests run in their module's folder. */
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

  private static final Pattern HIDDEN_DIRECTIVE = Pattern.compile("<!-- (connect:.*) -->");

  private final Path file;
  private final List<Step> steps = new ArrayList<>();
  private final Set<String> skippedRuns = new HashSet<>();
  private @Nullable String nextConnection;

  /** The statement that directives belong to, until a blank line ends its claim. */
  private @Nullable Step current;

  /** Parses a script, or the SQL blocks of a Markdown page. */
  public Script(Path file) {
    this.file = file;
    this.nextConnection = "";
    List<String> lines = isPage() ? sqlBlocks(readLines(file)) : readLines(file);
    List<String> sql = new ArrayList<>();
    for (int number = 1; number <= lines.size(); number++) {
      String line = lines.get(number - 1);
      String text = line.strip();
      if (text.startsWith("-->") || text.startsWith("--!")) {
        if (!sql.isEmpty()) {
          throw malformed(number, "the statement above does not end with a semicolon");
        }
        annotate(text, number);
      } else if (sql.isEmpty() && (text.isEmpty() || text.equals(";"))) {
        current = null;
      } else if (text.endsWith(";") && !text.startsWith("--")) {
        sql.add(line.substring(0, line.lastIndexOf(';')));
        current = new Step(number - sql.size() + 1, number, String.join("\n", sql), nextConnection);
        steps.add(current);
        nextConnection = null;
        sql.clear();
      } else if (!sql.isEmpty() || !text.startsWith("--")) {
        sql.add(line);
      }
    }
    if (!sql.isEmpty()) {
      throw malformed(lines.size(), "the last statement does not end with a semicolon");
    }
  }

  /** Returns the project's scripts; {@code -Dscript} narrows them. */
  public static List<Path> all() {
    return find(ROOT.resolve("src-test-resources/src/test/resources/scripts"), ".sql");
  }

  /** Returns the files with an ending under a folder whose path contains {@code -Dscript}. */
  public static List<Path> find(Path folder, String ending) {
    String wanted = System.getProperty("script", "");
    try (Stream<Path> tree = Files.walk(folder)) {
      return tree.filter(path -> path.toString().endsWith(ending))
          .filter(path -> ROOT.relativize(path).toString().replace('\\', '/').contains(wanted))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Path file() {
    return file;
  }

  List<Step> steps() {
    return steps;
  }

  boolean isPage() {
    return file.toString().endsWith(".md");
  }

  boolean skips(Run run) {
    return skippedRuns.contains(run.name());
  }

  static List<String> readLines(Path file) {
    try {
      return Files.readAllLines(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Blanks the prose, so that line numbers stay right. The end of a block ends its statement. */
  private static List<String> sqlBlocks(List<String> page) {
    List<String> lines = new ArrayList<>();
    boolean inside = false;
    for (String line : page) {
      String text = line.strip();
      Matcher hidden = HIDDEN_DIRECTIVE.matcher(text);
      if (text.startsWith("```")) {
        lines.add(inside ? ";" : "");
        inside = text.equals("```sql");
      } else if (inside) {
        lines.add(line);
      } else {
        lines.add(hidden.matches() ? "--! " + hidden.group(1) : "");
      }
    }
    return lines;
  }

  private void annotate(String text, int number) {
    String body = text.substring(3).strip();
    if (text.startsWith("-->")) {
      statement(number).rows.add(Rows.split(body));
      return;
    }
    String[] parts = body.split(":", 2);
    String argument = parts.length > 1 ? parts[1].strip() : "";
    switch (parts[0]) {
      case "connect" -> {
        nextConnection = argument;
        current = null;
      }
      case "skip" ->
          (current == null ? skippedRuns : current.skippedRuns)
              .addAll(List.of(argument.split("[, ]+")));
      case "unordered" -> statement(number).unordered = true;
      case "count" -> statement(number).count = Long.valueOf(argument);
      case "plan has" -> statement(number).planHas.add(argument);
      case "plan lacks" -> statement(number).planLacks.add(argument);
      case "error" -> {
        statement(number).error = argument;
        statement(number).errorLine = number;
      }
      default -> throw malformed(number, "unknown directive '" + parts[0] + "'");
    }
  }

  private Step statement(int number) {
    if (current == null) {
      throw malformed(number, "an expectation must directly follow its statement");
    }
    return current;
  }

  private IllegalArgumentException malformed(int number, String cause) {
    return new IllegalArgumentException(ROOT.relativize(file) + ":" + number + ": " + cause);
  }
}
