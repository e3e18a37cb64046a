package dev.lockstep.postgres.internal.connection;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.ClientSocket;
import dev.lockstep.postgres.internal.wire.MessageReader;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.serving.PasswordFile;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.settings.ServerParameters;
import dev.lockstep.session.internal.settings.SessionSettings;
import java.io.EOFException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Takes a socket from its first byte to a session: TLS, the password, a place, and the first
 * settings.
 */
public final class ClientLogin {
  private static final int MAJOR_VERSION = 3;
  private static final int CANCEL_REQUEST = 80_877_102;
  private static final int TLS_REQUEST = 80_877_103;
  private static final int GSS_REQUEST = 80_877_104;
  private static final String EXTENSION_PREFIX = "_pq_.";
  private static final Pattern OPTION =
      Pattern.compile("\\s*(?:-c\\s*|--)([\\w.-]+)=((?:\\\\.|[^\\s\\\\])*+)\\s*");

  private final ServedWorkspace server;
  private final CancelKeys keys;
  private final ClientSocket socket;
  private final MessageReader in;
  private final MessageWriter out;

  public ClientLogin(ServedWorkspace server, CancelKeys keys, ClientSocket socket) {
    this.server = server;
    this.keys = keys;
    this.socket = socket;
    this.in = new MessageReader(socket);
    this.out = new MessageWriter(socket);
  }

  /**
   * Serves the socket to its end, and tells the client why if it is the server that ends it.
   *
   * @param admitted is told when the login is over
   */
  public void serve(Consumer<ClientDialogue> admitted) throws IOException {
    try {
      Map<String, String> startup = readStartup();
      if (startup != null) {
        authenticate(startup.getOrDefault("user", ""));
        converse(startup, admitted);
      }
    } catch (MessageReader.LostFraming e) {
      out.fatal("08P01", String.valueOf(e.getMessage()));
    } catch (LockstepException e) {
      out.fatal(ProtocolErrors.sqlState(e), String.valueOf(e.getMessage()));
    } catch (EOFException e) {
      // The client has gone, or the server has stopped reading from it.
    }
    if (server.isStopping()) {
      out.fatal("57P01", "The server is stopping");
    }
    out.flush();
  }

  /** Returns the parameters of the startup message, or null if the socket only came to cancel. */
  private @Nullable Map<String, String> readStartup() throws IOException {
    boolean offersTls = server.options().keyStore != null;
    boolean encrypted = false;
    Set<Integer> answered = new HashSet<>();
    ClientMessage message = in.readUntyped();
    int code = message.readInt();
    while ((code == TLS_REQUEST || code == GSS_REQUEST) && !encrypted && answered.add(code)) {
      encrypted = code == TLS_REQUEST && offersTls;
      if (encrypted) {
        socket.startTls();
      } else {
        socket.write(new byte[] {'N'}, 1);
      }
      message = in.readUntyped();
      code = message.readInt();
    }
    if (code == CANCEL_REQUEST) {
      keys.cancel(new CancelKeys.Key(message.readInt(), message.readInt()));
      return null;
    }
    if (code >>> Short.SIZE != MAJOR_VERSION) {
      throw ProtocolErrors.of("0A000", "The server speaks version 3.0 of the protocol");
    }
    if (offersTls && !encrypted) {
      throw ProtocolErrors.of(
          "28000", "The server takes only TLS; connect with sslmode=require or verify-full");
    }
    return readParameters(message, (code & 0xffff) != 0);
  }

  private Map<String, String> readParameters(ClientMessage message, boolean asksForLaterVersion) {
    Map<String, String> parameters = new LinkedHashMap<>();
    List<String> extensions = new ArrayList<>();
    for (String name = message.readString(); !name.isEmpty(); name = message.readString()) {
      String value = message.readString();
      if (name.startsWith(EXTENSION_PREFIX)) {
        extensions.add(name);
      } else {
        parameters.put(name, value);
      }
    }
    message.expectEnd();
    if (asksForLaterVersion || !extensions.isEmpty()) {
      out.begin('v');
      out.putInt(MAJOR_VERSION << Short.SIZE);
      out.putInt(extensions.size());
      extensions.forEach(out::putString);
      out.end();
    }
    return parameters;
  }

  private void authenticate(String user) throws IOException {
    if (user.isEmpty()) {
      throw ProtocolErrors.of("28000", "The startup message names no user");
    }
    PasswordFile passwords = server.passwords();
    if (passwords != null && !ScramExchange.authenticate(passwords.verifier(user), in, out)) {
      throw ProtocolErrors.of(
          "28P01", "The user " + Values.quote(user) + " is unknown, or the password is wrong");
    }
    out.begin('R');
    out.putInt(0);
    out.end();
  }

  private void converse(Map<String, String> startup, Consumer<ClientDialogue> admitted)
      throws IOException {
    if (server.isStopping()) {
      return;
    }
    CancelKeys.Key key = keys.newKey();
    ClientDialogue dialogue =
        new ClientDialogue(server, session(startup, key), in, out, socket.address());
    server.enter();
    try {
      keys.register(key, dialogue);
      admitted.accept(dialogue);
      out.begin('K');
      out.putInt(key.processId());
      out.putInt(key.secret());
      out.end();
      dialogue.run();
    } finally {
      keys.forget(key);
      server.leave();
    }
  }

  private Session session(Map<String, String> startup, CancelKeys.Key key) {
    Session session = server.connect(Map.of());
    String user = startup.getOrDefault("user", "");
    String database = startup.getOrDefault("database", user);
    // Any name is let in, since tools fill one in unasked; that of a schema also chooses it.
    if (session.schemas().stream().anyMatch(database::equalsIgnoreCase)) {
      session.use(database);
    }
    SessionSettings settings = session.settings();
    session =
        session.with(
            settings.with(
                settings
                    .parameters()
                    .with(ServerParameters.USER, user)
                    .with(ServerParameters.DATABASE, database.isEmpty() ? user : database)
                    .with(ServerParameters.PROCESS_ID, Integer.toString(key.processId()))
                    .with(ServerParameters.TIME_ZONE, ServerParameters.nameOf(settings.zone()))));
    session =
        ParameterRules.set(session, ServerParameters.DIALECT, server.options().postgresDialect);
    for (Map.Entry<String, String> parameter : settings(startup).entrySet()) {
      session = ParameterRules.set(session, parameter.getKey(), parameter.getValue());
    }
    return session;
  }

  /** Returns what the startup message sets, by itself or within {@code options}. */
  private static Map<String, String> settings(Map<String, String> startup) {
    Map<String, String> settings = new LinkedHashMap<>(startup);
    settings.keySet().removeAll(List.of("user", "database", "options"));
    String options = startup.getOrDefault("options", "").strip();
    Matcher option = OPTION.matcher(options);
    for (int next = 0; next < options.length(); next = option.end()) {
      if (!option.region(next, options.length()).lookingAt()) {
        throw ProtocolErrors.of(
            "42601",
            "Write options as -c name=value, not " + Values.quote(options.substring(next)));
      }
      settings.put(option.group(1).replace('-', '_'), option.group(2).replaceAll("\\\\(.)", "$1"));
    }
    return settings;
  }
}
