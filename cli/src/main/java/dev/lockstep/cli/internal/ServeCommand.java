package dev.lockstep.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.server.internal.LockstepServer;
import dev.lockstep.server.internal.ServerOptions;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

/** Runs the server until the process is told to end. */
@Command(
    name = "lockstep serve",
    description = {"Serves tables to Avatica clients, in protobuf and JSON.", ""},
    abbreviateSynopsis = true,
    mixinStandardHelpOptions = true,
    sortOptions = false)
final class ServeCommand implements Callable<Integer> {
  private static final String KEY_STORE_PASSWORD = "LOCKSTEP_KEYSTORE_PASSWORD";

  /** By default this many queries at their memory limit fill the heap. */
  private static final int HEAP_SHARES = 8;

  private static final int MEGABYTE = 1 << 20;

  private final Console console;
  private final ServerOptions server = new ServerOptions();

  @Mixin private SessionOptions options = new SessionOptions();

  @Spec private CommandSpec spec = CommandSpec.create();

  @Option(
      names = "--host",
      paramLabel = "H",
      order = 10,
      description = "Default: ${DEFAULT-VALUE}. Any but a loopback address needs --password-file.")
  private String host = server.host;

  @Option(
      names = "--port",
      paramLabel = "N",
      order = 11,
      description = "Default: ${DEFAULT-VALUE}; 0 takes a free one.")
  private int port = server.port;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      order = 12,
      description = "Lines of user:password.")
  private @Nullable Path passwordFile;

  @Option(
      names = "--keystore",
      paramLabel = "FILE",
      order = 13,
      description =
          "Serve TLS with this key store, whose password is in " + KEY_STORE_PASSWORD + ".")
  private @Nullable Path keyStore;

  @Option(names = "--read-only", order = 14, description = "Run nothing but queries.")
  private boolean readOnly;

  @Option(names = "--allow-copy", order = 15, description = "Let COPY write in the directory.")
  private boolean allowCopy;

  @Option(
      names = "--query-timeout",
      paramLabel = "SECONDS",
      order = 16,
      description = "Default: ${DEFAULT-VALUE}; 0 means none.")
  private int timeoutSeconds = (int) server.queryTimeout.toSeconds();

  @Option(
      names = "--max-connections",
      paramLabel = "N",
      order = 17,
      description = "Default: ${DEFAULT-VALUE}.")
  private int maxConnections = server.maxConnections;

  @Option(
      names = "--max-request-mb",
      paramLabel = "N",
      order = 18,
      description = "The largest request (default: ${DEFAULT-VALUE}).")
  private int maxRequestMegabytes = server.maxRequestBytes / MEGABYTE;

  @Option(
      names = "--query-log",
      paramLabel = "FILE",
      order = 19,
      description = "Append the log to this file instead of standard error.")
  private @Nullable Path queryLog;

  ServeCommand(Console console) {
    this.console = console;
  }

  @Override
  public Integer call() throws InterruptedException {
    LockstepServer running = start();
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(running)));
    announce(running);
    running.join();
    return ExitCode.OK;
  }

  private LockstepServer start() {
    String share = Long.toString(Runtime.getRuntime().maxMemory() / HEAP_SHARES);
    server.settings =
        options.settings(SessionSettings.defaults().with(Map.of("memoryLimit", share)), spec);
    server.host = host;
    server.port = within("--port", port, 0, 65_535);
    server.passwordFile = passwordFile;
    server.keyStore = keyStore;
    server.keyStorePassword = System.getenv().getOrDefault(KEY_STORE_PASSWORD, "");
    server.readOnly = readOnly;
    server.allowCopy = allowCopy;
    server.queryTimeout =
        Duration.ofSeconds(within("--query-timeout", timeoutSeconds, 0, Integer.MAX_VALUE));
    server.maxConnections = within("--max-connections", maxConnections, 1, 100_000);
    server.maxRequestBytes = within("--max-request-mb", maxRequestMegabytes, 1, 1024) * MEGABYTE;
    server.queryLog = log();
    try {
      return LockstepServer.start(server);
    } catch (LockstepException e) {
      if (e.code() == Code.DENIED) {
        throw new ParameterException(spec.commandLine(), e.getMessage());
      }
      throw e;
    }
  }

  private int within(String option, int value, int least, int most) {
    if (value < least || value > most) {
      throw new ParameterException(
          spec.commandLine(), option + " must be from " + least + " to " + most + ", not " + value);
    }
    return value;
  }

  private Consumer<String> log() {
    if (queryLog == null) {
      return console::note;
    }
    try {
      return new PrintStream(new FileOutputStream(queryLog.toFile(), true), true, UTF_8)::println;
    } catch (FileNotFoundException e) {
      throw new LockstepException(Code.STORAGE, "Cannot write the log " + e.getMessage(), e);
    }
  }

  private void announce(LockstepServer running) {
    console.note("Lockstep is listening on " + running.url());
    console.note(
        "Connect with jdbc:avatica:remote:url="
            + running.url()
            + ";serialization=protobuf"
            + (passwordFile == null
                ? ""
                : ";authentication=BASIC;avatica_user=USER;avatica_password=PASSWORD"));
    console.note(
        readOnly
            ? "The server is read-only."
            : "Tables made by SQL live in memory: all clients share them, and they are lost when"
                + " the server stops.");
    if (keyStore == null && !running.address().getAddress().isLoopbackAddress()) {
      console.note(
          "Warning: without --keystore, passwords and data cross the network in the clear.");
    }
  }

  private void stop(LockstepServer running) {
    running.close();
    console.note("Lockstep has stopped.");
    // A requested stop is a success, but the JVM would report the signal as its status.
    Runtime.getRuntime().halt(ExitCode.OK);
  }
}
