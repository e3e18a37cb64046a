package dev.lockstep.server.internal;

import dev.lockstep.session.internal.settings.SessionSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How a server is set up. The defaults are the safe ones; change fields before starting it. */
public final class ServerOptions {
  public static final String DEFAULT_HOST = "127.0.0.1";
  public static final int DEFAULT_PORT = 8765;

  /** The tables to serve, the memory limit of each query, and the clients' defaults. */
  public SessionSettings settings = SessionSettings.defaults();

  public String host = DEFAULT_HOST;

  /** The port to listen on; 0 takes any free one. */
  public int port = DEFAULT_PORT;

  /** Lines of {@code user:password}. Without it only a loopback address is served. */
  public @Nullable Path passwordFile;

  /** A PKCS #12 or JKS file with the key and certificate for TLS. */
  public @Nullable Path keyStore;

  public String keyStorePassword = "";
  public boolean readOnly;

  /** Whether {@code COPY} may write inside the served directory. */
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

  /** Takes a line of JSON for each finished statement, from any thread. */
  public Consumer<String> queryLog = line -> {};
}
