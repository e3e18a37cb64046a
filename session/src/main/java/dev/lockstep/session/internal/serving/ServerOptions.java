package dev.lockstep.session.internal.serving;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a server is set up. The defaults are the safe ones; change fields before starting it. */
public final class ServerOptions {
  public static final String DEFAULT_HOST = "127.0.0.1";
  public static final int DEFAULT_PORT = 8765;

  public static final int MOST_CONNECTIONS = 100_000;
  public static final int MOST_REQUEST_MEGABYTES = 1024;

  private static final int HEAP_SHARES = 8;

  /** The tables to serve, the memory limit of each query, and the clients' defaults. */
  public SessionSettings settings = SessionSettings.defaults();

  public String host = DEFAULT_HOST;

  /** The port for Avatica's protocol; 0 takes any free one. */
  public int port = DEFAULT_PORT;

  /** The port for PostgreSQL's protocol, if that is started; 0 takes any free one. */
  public int postgresPort;

  /** The dialect in which the clients of that port start. */
  public String postgresDialect = "postgres";

  /** The time from a socket's opening on that port to the end of its login. */
  public Duration loginTimeout = Duration.ofSeconds(10);

  /** A {@link PasswordFile}. Without it only a loopback address is served. */
  public @Nullable Path passwordFile;

  /** A PKCS #12 or JKS file with the key and certificate for TLS. */
  public @Nullable Path keyStore;

  public String keyStorePassword = "";
  public boolean readOnly;

  /** The files that SQL may name, unless the settings or the model allow fewer. */
  public FileAccess fileAccess = FileAccess.DIRECTORY;

  /** Whether {@code COPY} and durable tables may write the files that SQL may name. */
  public boolean allowCopy;

  /** The time from the start of a statement to its last row; zero means no limit. */
  public Duration queryTimeout = Duration.ofMinutes(5);

  public int maxConnections = 256;
  public int maxStatementsPerConnection = 256;
  public int maxRequestBytes = 16 << 20;

  /** How long a client with no open socket keeps its results and its claim to a connection. */
  public Duration absenceLimit = Duration.ofSeconds(30);

  /** How long running requests may go on once the server is told to stop. */
  public Duration stopTimeout = Duration.ofSeconds(5);

  /** Takes a line of JSON for each finished statement, from any thread; null for no log. */
  public @Nullable Consumer<String> queryLog;

  /**
   * Returns the settings from which a server starts: by default, eight queries at their memory
   * limit fill the heap.
   */
  public static SessionSettings defaultSettings() {
    String share = Long.toString(Runtime.getRuntime().maxMemory() / HEAP_SHARES);
    return SessionSettings.defaults().with(Map.of("memoryLimit", share));
  }

  /** Returns a query log that appends to a file. */
  public static Consumer<String> logTo(Path file) {
    try {
      return new PrintStream(new FileOutputStream(file.toFile(), true), true, UTF_8)::println;
    } catch (FileNotFoundException e) {
      throw new LockstepException(Code.STORAGE, "Cannot write the log " + e.getMessage(), e);
    }
  }

  /** Returns the failure of a port that could not be opened. */
  public LockstepException cannotServe(int failedPort, Exception failure) {
    return new LockstepException(
        Code.STORAGE,
        "Cannot serve on %s:%s%s: %s"
            .formatted(
                host,
                failedPort,
                keyStore == null ? "" : " with the key store " + keyStore,
                (failure.getCause() instanceof IOException ? failure.getCause() : failure)
                    .getMessage()),
        failure);
  }

  AccessPolicy access() {
    return new AccessPolicy(settings.directory(), false, allowCopy && !readOnly, !readOnly)
        .narrowedTo(fileAccess, null);
  }
}
