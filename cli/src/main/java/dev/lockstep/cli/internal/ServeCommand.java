package dev.lockstep.cli.internal;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.lockstep.cli.internal.output.OutputFormat;
import dev.lockstep.cli.internal.shell.Shell;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.postgres.internal.PostgresServer;
import dev.lockstep.server.internal.http.AvaticaServer;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.serving.ServerOptions;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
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
    description = {"Serves tables to Avatica's clients and, if asked, to PostgreSQL's.", ""},
    abbreviateSynopsis = true,
    mixinStandardHelpOptions = true,
    sortOptions = false)
final class ServeCommand implements Callable<Integer> {
  private static final String KEY_STORE_PASSWORD = "LOCKSTEP_KEYSTORE_PASSWORD";

  private static final int MEGABYTE = 1 << 20;

  private final StandardStreams console;
  private final ServerOptions server = new ServerOptions();

  @Mixin private ConnectionOptions options = new ConnectionOptions();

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
      names = "--pg-port",
      paramLabel = "N",
      order = 11,
      description = "Also speak PostgreSQL's protocol, on this port; 0 takes a free one.")
  private @Nullable Integer postgresPort;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      order = 12,
      description = "Lines of user:password, or those that lockstep password makes.")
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

  @Option(
      names = "--allow-copy",
      order = 15,
      description = "Let COPY, and tables with a LOCATION, write in the directory.")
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

  ServeCommand(StandardStreams console) {
    this.console = console;
  }

  @Override
  public Integer call() throws InterruptedException {
    ServedWorkspace workspace = open();
    if (!options.initialize(new Shell(workspace.forSetUp(), console, OutputFormat.TABLE, false))) {
      workspace.close();
      return ExitCode.SOFTWARE;
    }
    AvaticaServer running = AvaticaServer.start(workspace);
    PostgresServer postgres;
    try {
      postgres = postgresPort == null ? null : PostgresServer.start(workspace);
    } catch (LockstepException e) {
      running.close();
      throw e;
    }
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(running, postgres)));
    announce(running, postgres);
    running.join();
    return ExitCode.OK;
  }

  private ServedWorkspace open() {
    server.settings = options.settings(ServerOptions.defaultSettings(), spec);
    server.fileAccess = options.fileAccessOr(server.fileAccess);
    server.host = host;
    server.port = within("--port", port, 0, 65_535);
    server.postgresPort = postgresPort == null ? 0 : within("--pg-port", postgresPort, 0, 65_535);
    server.postgresDialect = options.dialectOr(server.postgresDialect);
    server.passwordFile = passwordFile;
    server.keyStore = keyStore;
    server.keyStorePassword = System.getenv().getOrDefault(KEY_STORE_PASSWORD, "");
    server.readOnly = readOnly;
    server.allowCopy = allowCopy;
    server.queryTimeout =
        Duration.ofSeconds(within("--query-timeout", timeoutSeconds, 0, Integer.MAX_VALUE));
    server.maxConnections =
        within("--max-connections", maxConnections, 1, ServerOptions.MOST_CONNECTIONS);
    server.maxRequestBytes =
        within("--max-request-mb", maxRequestMegabytes, 1, ServerOptions.MOST_REQUEST_MEGABYTES)
            * MEGABYTE;
    server.queryLog = queryLog == null ? console::note : ServerOptions.logTo(queryLog);
    try {
      return new ServedWorkspace(server);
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

  private void announce(AvaticaServer running, @Nullable PostgresServer postgres) {
    console.note("Lockstep is listening on " + running.url());
    console.note(
        "Connect with jdbc:avatica:remote:url="
            + running.url()
            + ";serialization=protobuf"
            + (passwordFile == null
                ? ""
                : ";authentication=BASIC;avatica_user=USER;avatica_password=PASSWORD"));
    if (postgres != null) {
      console.note("PostgreSQL's clients connect to " + postgres.url());
    }
    console.note(
        readOnly
            ? "The server is read-only."
            : "Tables made by SQL live in memory: all clients share them, and they are lost when"
                + " the server stops"
                + (allowCopy ? ", unless they have a LOCATION." : "."));
    if (keyStore == null && !running.address().getAddress().isLoopbackAddress()) {
      console.note(
          "Warning: without --keystore, passwords and data cross the network in the clear.");
    }
  }

  private void stop(AvaticaServer running, @Nullable PostgresServer postgres) {
    // The running statements of both ports share one period of grace.
    Thread other = new Thread(postgres == null ? () -> {} : postgres::close);
    other.start();
    running.close();
    Uninterruptibles.joinUninterruptibly(other);
    console.note("Lockstep has stopped.");
    // A requested stop is a success, but the JVM would report the signal as its status.
    Runtime.getRuntime().halt(ExitCode.OK);
  }
}
