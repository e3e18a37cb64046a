package dev.lockstep.cli.internal.shell;

import dev.lockstep.cli.internal.output.OutputFormat;
import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.Values;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/** The shell's own commands: lines that start with a dot. */
enum DotCommand {
  HELP("", "Show this list"),
  FORMAT("table|csv|excel|json|jsonl|arrow|chart", "Choose how results are printed"),
  ROWS("N", "Show at most N rows of a table; 0 shows all"),
  TIMER("on|off", "Show the rows and time of each statement"),
  DIALECT("standard|tdengine|questdb|iotdb|duckdb|postgres", "Read SQL as that system does"),
  TIMEZONE("ZONE", "Read and show times in a zone, such as Asia/Shanghai"),
  READ("FILE", "Run the statements in a file"),
  QUIT("", "Leave the shell, as Ctrl-D does");

  private static final int USAGE_WIDTH = 51;

  private final String argument;
  private final String purpose;

  DotCommand(String argument, String purpose) {
    this.argument = argument;
    this.purpose = purpose;
  }

  String word() {
    return "." + name().toLowerCase(Locale.ROOT);
  }

  /** Returns the words that may follow, or none if it is not a matter of choosing. */
  List<String> choices() {
    return argument.contains("|") ? List.of(argument.split("\\|", -1)) : List.of();
  }

  /** Runs a line, and returns whether it succeeded. */
  static boolean run(String line, Shell shell, StandardStreams console) {
    String[] words = line.replaceFirst(";$", "").strip().split("\\s+", 2);
    String name = words[0].equalsIgnoreCase(".exit") ? QUIT.word() : words[0];
    DotCommand command =
        Arrays.stream(values())
            .filter(candidate -> candidate.word().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(
                () -> misuse("There is no command " + Values.quote(name) + "; .help lists them"));
    return command.apply(words.length > 1 ? words[1] : "", shell, console);
  }

  private boolean apply(String given, Shell shell, StandardStreams console) {
    String choice = given.toLowerCase(Locale.ROOT);
    if (given.isEmpty() != argument.isEmpty()
        || !(choices().isEmpty() || choices().contains(choice))) {
      throw usage();
    }
    try {
      switch (this) {
        case HELP -> console.note(help());
        case FORMAT -> shell.format = OutputFormat.valueOf(given.toUpperCase(Locale.ROOT));
        case ROWS -> shell.tableRows = Integer.parseUnsignedInt(given);
        case TIMER -> shell.showsTimes = choice.equals("on");
        case DIALECT -> shell.set("dialect", given);
        case TIMEZONE -> shell.set("timeZone", given);
        case READ -> {
          return shell.runFile(Path.of(given));
        }
        case QUIT -> shell.quit = true;
      }
      return true;
    } catch (NumberFormatException | InvalidPathException e) {
      throw usage();
    }
  }

  private static String help() {
    StringBuilder text =
        new StringBuilder(
            """
            End a statement with a semicolon. Tab completes names, Ctrl-R searches the history
            and Ctrl-C cancels a query. SHOW TABLES and DESCRIBE name show what there is;
            EXPLAIN [ANALYZE] before a query shows how it runs.

            """);
    for (DotCommand command : values()) {
      text.append(DisplayText.padRight(command.word() + " " + command.argument, USAGE_WIDTH));
      text.append(command.purpose).append('\n');
    }
    return text.toString();
  }

  private LockstepException usage() {
    return misuse("Write " + (word() + " " + argument).strip());
  }

  private static LockstepException misuse(String message) {
    return new LockstepException(Code.INVALID_STATEMENT, message);
  }
}
