package dev.lockstep.postgres.internal.connection;

import dev.lockstep.dialect.internal.parser.TextPositions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.postgres.internal.statement.ClientStatement;
import dev.lockstep.postgres.internal.value.ClientValueDecoder;
import dev.lockstep.postgres.internal.value.ResultColumn;
import dev.lockstep.postgres.internal.value.ValueFormats;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.MessageReader;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Answers the messages of a client that has logged in: simple queries, and the extended protocol.
 */
public final class ClientDialogue {
  private static final Pattern PLACE = Pattern.compile("^Line \\d+, column \\d+: ");

  /** The messages after which a client waits for ReadyForQuery. */
  private static final String ENDS_REQUEST = "QSF";

  /** What is left of a COPY that has failed. */
  private static final String COPY_MESSAGES = "dcf";

  private static final String OTHER_MESSAGES = "PBDECH";

  private final ServedWorkspace server;
  private final MessageReader in;
  private final MessageWriter out;
  private final ConnectionState state;
  private final OpenStatements open;
  private final PortalRunner runner;
  private volatile boolean busy;

  /** After a failure in the extended protocol, all is dropped up to the next Sync. */
  private boolean skipping;

  /** The text to which the place of a fault would refer. */
  private @Nullable ClientStatement current;

  private long writesBeforeRequest;

  ClientDialogue(
      ServedWorkspace server,
      Session session,
      MessageReader in,
      MessageWriter out,
      String address) {
    this.server = server;
    this.in = in;
    this.out = out;
    this.state = new ConnectionState(session, out);
    this.open = new OpenStatements(server);
    this.runner = new PortalRunner(server, in, out, state, open, address);
  }

  /** Stops the statement that is being worked on, if there is one. Any thread may call it. */
  public void cancel() {
    runner.cancel();
  }

  /** Returns whether a message is being answered. Any thread may call it. */
  public boolean isBusy() {
    return busy;
  }

  /** Answers until the client leaves or the server stops, and then frees all that was open. */
  void run() throws IOException {
    try {
      ready();
      for (MessageReader.Header next = in.readHeader();
          next.type() != 'X' && !server.isStopping();
          next = in.readHeader()) {
        char type = next.type();
        if (COPY_MESSAGES.indexOf(type) >= 0 || (skipping && type != 'S')) {
          in.skip(next);
        } else if (ENDS_REQUEST.indexOf(type) < 0 && OTHER_MESSAGES.indexOf(type) < 0) {
          throw new MessageReader.LostFraming("There is no message of type " + (int) type);
        } else {
          answer(next);
        }
      }
    } finally {
      busy = false;
      open.closePortals(portal -> true);
    }
  }

  private void answer(MessageReader.Header header) throws IOException {
    boolean endsRequest = ENDS_REQUEST.indexOf(header.type()) >= 0;
    ClientMessage message = null;
    try {
      message = in.readBody(header, server.options().maxRequestBytes);
      busy = true;
      dispatch(message);
    } catch (RuntimeException | AssertionError | StackOverflowError | OutOfMemoryError e) {
      if (message == null && !(e instanceof LockstepException)) {
        throw new MessageReader.LostFraming("The server has no memory for a message of this size");
      }
      report(StatementFailures.translate(e));
      skipping = true;
    }
    runner.rest();
    current = null;
    if (endsRequest) {
      ready();
    } else if (skipping || out.isFull()) {
      out.flush();
    }
    busy = false;
  }

  private void ready() throws IOException {
    skipping = false;
    writesBeforeRequest = state.writes();
    if (!state.inTransaction()) {
      open.closePortals(portal -> !portal.isHeld);
    }
    state.reportReady();
    out.flush();
  }

  private void dispatch(ClientMessage message) throws IOException {
    switch (message.type()) {
      case 'Q' -> query(message);
      case 'P' -> parse(message);
      case 'B' -> bind(message);
      case 'D' -> describe(message);
      case 'E' -> execute(message);
      case 'C' -> close(message);
      case 'H' -> out.flush();
      case 'S' -> message.expectEnd();
      default -> throw ProtocolErrors.of("0A000", "Functions can only be called from SQL");
    }
  }

  private List<ClientStatement> split(String text) {
    current = ClientStatement.whole(text);
    return runner.planning(
        text, limit -> ClientStatement.split(text, state.session().settings(), limit));
  }

  private PreparedText read(ClientStatement statement, int[] declaredOids) {
    current = statement;
    PreparedText prepared =
        runner.planning(statement.sql(), limit -> new PreparedText(statement, declaredOids));
    current = prepared.plannedText();
    return prepared;
  }

  private void query(ClientMessage message) throws IOException {
    String text = message.readString();
    message.expectEnd();
    open.closeStatement("");
    List<ClientStatement> statements = split(text);
    if (statements.isEmpty()) {
      out.signal('I');
    }
    for (ClientStatement statement : statements) {
      PreparedText prepared = read(statement, new int[0]);
      if (prepared.parameterCount() > 0) {
        throw ProtocolErrors.of(
            "42P02", "A simple query has no value for $" + prepared.parameterCount());
      }
      Portal portal = new Portal(prepared, PreparedText.Arguments.NONE, ValueFormats.TEXT);
      open.add("", portal, 0);
      runner.execute(portal, Long.MAX_VALUE, true);
      if (out.isFull()) {
        out.flush();
      }
    }
  }

  private void parse(ClientMessage message) {
    int size = message.remaining();
    String name = message.readString();
    String text = message.readString();
    int[] declaredOids = new int[message.readShort()];
    Arrays.setAll(declaredOids, i -> message.readInt());
    message.expectEnd();
    if (name.isEmpty()) {
      open.closeStatement(name);
    }
    List<ClientStatement> statements = split(text);
    if (statements.size() > 1) {
      throw ProtocolErrors.of(
          "42601", "A prepared statement holds one statement, not " + statements.size());
    }
    PreparedText prepared =
        read(statements.isEmpty() ? ClientStatement.whole(text) : statements.get(0), declaredOids);
    runner.planning(text, limit -> prepared.check(state.session(), limit));
    open.add(name, prepared, size);
    out.signal('1');
  }

  private void bind(ClientMessage message) {
    int size = message.remaining();
    String name = message.readString();
    PreparedText prepared = open.statement(message.readString());
    PreparedText.Arguments arguments =
        prepared.bind(message, new ClientValueDecoder(state.session().settings().zone()));
    Portal portal = new Portal(prepared, arguments, ValueFormats.read(message));
    message.expectEnd();
    open.add(name, portal, size);
    out.signal('2');
  }

  /** Reads whether a Describe or a Close means a statement rather than a portal. */
  private static boolean namesStatement(ClientMessage message) {
    int kind = message.readByte();
    if (kind != 'S' && kind != 'P') {
      throw ProtocolErrors.violation("A message names neither a statement nor a portal");
    }
    return kind == 'S';
  }

  private void describe(ClientMessage message) {
    boolean isStatement = namesStatement(message);
    String name = message.readString();
    message.expectEnd();
    Portal portal = isStatement ? null : open.portal(name);
    PreparedText prepared = portal == null ? open.statement(name) : portal.prepared;
    current = prepared.plannedText();
    List<ResultColumn> columns = portal == null ? runner.columns(prepared) : runner.columns(portal);
    if (portal == null) {
      prepared.describeParameters(out);
    } else {
      portal.isDescribed = true;
    }
    ResultColumn.describe(columns, portal == null ? ValueFormats.TEXT : portal.formats, out);
    prepared.noteDescribed(columns);
  }

  private void execute(ClientMessage message) throws IOException {
    String name = message.readString();
    int mostRows = message.readInt();
    message.expectEnd();
    Portal portal = open.portal(name);
    current = portal.prepared.plannedText();
    boolean finished = false;
    try {
      runner.execute(portal, mostRows > 0 ? mostRows : Long.MAX_VALUE, false);
      finished = true;
    } finally {
      if (!finished) {
        open.closePortal(name);
      }
    }
  }

  private void close(ClientMessage message) {
    boolean isStatement = namesStatement(message);
    String name = message.readString();
    message.expectEnd();
    if (isStatement) {
      open.closeStatement(name);
    } else {
      open.closePortal(name);
    }
    out.signal('3');
  }

  private void report(LockstepException failure) {
    String message = String.valueOf(failure.getMessage());
    Map<Character, String> fields = new LinkedHashMap<>();
    if (current != null
        && failure.getCause() instanceof StatementException fault
        && fault.line() > 0) {
      String place = "";
      if (!current.isGenerated()) {
        int index = current.indexOf(fault);
        SqlParserPos position = new TextPositions(current.source()).position(index);
        place = "Line " + position.getLineNum() + ", column " + position.getColumnNum() + ": ";
        fields.put('P', Integer.toString(current.source().codePointCount(0, index) + 1));
      }
      message = PLACE.matcher(message).replaceFirst(place);
    }
    if (state.writes() > writesBeforeRequest) {
      fields.put('D', "The statements before this one have taken effect, and were not undone.");
    }
    if (message.equals(ProtocolErrors.STALE_DESCRIPTION)) {
      fields.put('R', "RevalidateCachedQuery");
    }
    out.error(ProtocolErrors.sqlState(failure), message, fields);
  }
}
