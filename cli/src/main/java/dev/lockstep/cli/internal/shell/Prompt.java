package dev.lockstep.cli.internal.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.settings.ProductVersion;
import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Path;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Reads statements from a person at a terminal, with editing, history and completion. */
public final class Prompt {
  private static final int TABLE_ROWS = 100;

  private Prompt() {}

  public static void run(Shell shell, StandardStreams console) {
    shell.showsTimes = true;
    shell.tableRows = TABLE_ROWS;
    console.note("Lockstep " + ProductVersion.TEXT + ". Try SHOW TABLES; or .help");
    try (Terminal terminal =
        TerminalBuilder.builder()
            .systemOutput(TerminalBuilder.SystemOutput.SysErrOrSysOut)
            .encoding(UTF_8)
            .graphemeCluster(false)
            .dumb(true)
            .build()) {
      terminal.handle(Terminal.Signal.INT, signal -> shell.cancel());
      LineReader reader = lineReader(terminal, shell);
      while (!shell.quit) {
        shell.run(new StringReader(SqlLineParser.expand(read(reader))), "");
      }
    } catch (IOException e) {
      throw new LockstepException(Code.STORAGE, "Cannot use the terminal: " + e.getMessage(), e);
    }
  }

  private static String read(LineReader reader) {
    try {
      return reader.readLine("lockstep> ");
    } catch (UserInterruptException e) {
      return "";
    } catch (EndOfFileException e) {
      return DotCommand.QUIT.word();
    }
  }

  private static LineReader lineReader(Terminal terminal, Shell shell) {
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    return LineReaderBuilder.builder()
        .terminal(terminal)
        .appName("lockstep")
        .parser(new SqlLineParser(shell::dialect))
        .completer(new SqlCompleter(shell::session))
        .variable(LineReader.HISTORY_FILE, Path.of(home, ".lockstep_history"))
        .variable(LineReader.SECONDARY_PROMPT_PATTERN, "     ...> ")
        .option(LineReader.Option.CASE_INSENSITIVE, true)
        .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
        .option(LineReader.Option.COMPLETE_MATCHER_TYPO, false)
        .option(LineReader.Option.INSERT_TAB, true)
        .build();
  }
}
