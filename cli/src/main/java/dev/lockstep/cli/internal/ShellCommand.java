package dev.lockstep.cli.internal;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.file.StandardInput;
import dev.lockstep.cli.internal.output.OutputFormat;
import dev.lockstep.cli.internal.shell.Prompt;
import dev.lockstep.cli.internal.shell.Shell;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.Workspace;
import dev.lockstep.session.internal.settings.ProductVersion;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringReader;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.concurrent.Callable;
import org.jline.terminal.spi.SystemStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Reads the command line, and runs the shell or another command. */
@Command(
    name = "lockstep",
    description = {
      "Runs SQL with time-series joins and windows over files and databases.",
      "Without -c or -f it reads statements from the terminal or standard input.",
      ""
    },
    customSynopsis = {
      "lockstep [OPTIONS] [-c SQL | -f FILE]",
      "       lockstep serve [OPTIONS]",
      "       lockstep password USER"
    },
    footer = {"", "Example: lockstep -d examples -c \"SELECT * FROM trades LIMIT 5\""},
    mixinStandardHelpOptions = true,
    sortOptions = false)
public final class ShellCommand implements Callable<Integer> {
  private static final Duration CLEAN_UP_TIME = Duration.ofSeconds(2);

  private final StandardStreams console;

  @Mixin private ConnectionOptions options = new ConnectionOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--format",
      paramLabel = "F",
      order = 10,
      description = "table (default), csv, excel, json, jsonl, arrow or chart.")
  private OutputFormat format = OutputFormat.TABLE;

  @Option(names = "--timer", order = 11, description = "Show each statement's rows and time.")
  private boolean timer;

  @Option(
      names = {"-c", "--command"},
      paramLabel = "SQL",
      order = 12,
      description = "Run these statements, then exit.")
  private @Nullable String sql;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      order = 13,
      description = "Run the statements in this file, then exit.")
  private @Nullable Path file;

  private ShellCommand(StandardStreams console) {
    this.console = console;
  }

  /** Runs a command line, and returns 0, 1 if something failed, or 2 for bad usage. */
  public static int run(StandardStreams console, String... arguments) {
    Callable<Integer> chosen =
        switch (arguments.length == 0 ? "" : arguments[0]) {
          case "serve" -> new ServeCommand(console);
          case "password" -> new PasswordCommand(console);
          default -> new ShellCommand(console);
        };
    int first = chosen instanceof ShellCommand ? 0 : 1;
    CommandLine line = new CommandLine(chosen);
    line.getCommandSpec().version("Lockstep " + ProductVersion.TEXT);
    StringWriter help = new StringWriter();
    line.setOut(new PrintWriter(help))
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setParameterExceptionHandler((failure, given) -> reportUsage(console, failure))
        .setExecutionExceptionHandler((failure, command, parsed) -> report(console, failure));
    int status = line.execute(Arrays.copyOfRange(arguments, first, arguments.length));
    help.toString().lines().forEach(console::println);
    console.flush();
    return status;
  }

  private static int reportUsage(StandardStreams console, ParameterException failure) {
    String command = failure.getCommandLine().getCommandName();
    console.note("Error: " + failure.getMessage() + "\nSee " + command + " --help");
    return ExitCode.USAGE;
  }

  private static int report(StandardStreams console, Exception failure) throws Exception {
    if (failure instanceof LockstepException) {
      console.note("Error: " + failure.getMessage());
    } else if (failure instanceof UncheckedIOException output) {
      String reason = String.valueOf(Throwables.getRootCause(output).getMessage());
      // A reader such as `head` that has seen enough is no failure.
      if (reason.equals("Broken pipe")) {
        return ExitCode.OK;
      }
      console.note("Error: Cannot write the result: " + reason);
    } else {
      throw failure;
    }
    return ExitCode.SOFTWARE;
  }

  @Override
  public Integer call() {
    if (sql != null && file != null) {
      throw new ParameterException(spec.commandLine(), "Give -c or -f, not both");
    }
    if (sql != null && sql.indexOf(0xfffd) >= 0) {
      throw new ParameterException(
          spec.commandLine(), "The locale garbled the SQL; set LC_ALL=C.UTF-8, or use -f");
    }
    SessionSettings settings = options.settings(SessionSettings.defaults(), spec);
    Shell shell =
        new Shell(
            new Workspace(settings, AccessPolicy.unrestricted(settings.directory())),
            console,
            format,
            timer);
    StandardInput.offer(this::takeInput, settings.resources().tempDirectory());
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(shell)));
    return options.initialize(shell) && run(shell) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private InputStream takeInput() {
    if (sql == null && file == null) {
      throw new LockstepException(
          Code.INVALID_STATEMENT,
          "Standard input gives the statements here; to read it as a table, give them with -c or -f");
    }
    return console.input();
  }

  private boolean run(Shell shell) {
    if (sql != null) {
      return shell.run(new StringReader(sql), "");
    } else if (file != null) {
      return shell.runFile(file);
    } else if (console.width(SystemStream.Input) == 0) {
      return shell.run(console.input(), "standard input");
    }
    Prompt.run(shell, console);
    return true;
  }

  /** Gives a statement that a signal interrupts the time to remove its temporary files. */
  private static void stop(Shell shell) {
    shell.cancel();
    long start = System.nanoTime();
    while (shell.isRunning() && System.nanoTime() - start < CLEAN_UP_TIME.toNanos()) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
    }
  }
}
