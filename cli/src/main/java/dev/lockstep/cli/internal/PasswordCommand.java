package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.serving.PasswordFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Parameters;

/** Prints a line for a server's password file, which holds a hash of the password. */
@Command(
    name = "lockstep password",
    description = {
      "Prints a line for a password file, with the password as a SCRAM-SHA-256 hash.",
      "The password is read from the terminal, or is the first line of standard input.",
      ""
    },
    footer = {"", "Example: lockstep password ada >> passwords.txt"},
    mixinStandardHelpOptions = true)
final class PasswordCommand implements Callable<Integer> {
  private final StandardStreams console;

  @Parameters(paramLabel = "USER", description = "The name with which the user logs in.")
  private String user = "";

  PasswordCommand(StandardStreams console) {
    this.console = console;
  }

  @Override
  public Integer call() {
    try {
      String password = console.width(SystemStream.Input) == 0 ? firstLine() : askUnseen();
      console.println(PasswordFile.line(user, password));
      return ExitCode.OK;
    } catch (IOException e) {
      throw new LockstepException(Code.STORAGE, "Cannot read the password as UTF-8 text", e);
    }
  }

  private String firstLine() throws IOException {
    BufferedReader input =
        new BufferedReader(new InputStreamReader(console.input(), UTF_8.newDecoder()));
    return Objects.requireNonNullElse(input.readLine(), "");
  }

  /** Asks on the error stream, since the output is usually the password file. */
  private static String askUnseen() throws IOException {
    try (Terminal terminal =
        TerminalBuilder.builder().systemOutput(TerminalBuilder.SystemOutput.SysErr).build()) {
      return LineReaderBuilder.builder()
          .terminal(terminal)
          .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
          .build()
          .readLine("Password: ", '\0');
    } catch (UserInterruptException | EndOfFileException e) {
      return "";
    }
  }
}
