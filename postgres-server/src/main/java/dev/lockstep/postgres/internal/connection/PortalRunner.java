package dev.lockstep.postgres.internal.connection;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.copy.CopyEncoder;
import dev.lockstep.postgres.internal.copy.CopyUpload;
import dev.lockstep.postgres.internal.statement.ConnectionCommand;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.CopyIn;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.Fetch;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.Show;
import dev.lockstep.postgres.internal.value.ResultColumn;
import dev.lockstep.postgres.internal.value.ResultRowEncoder;
import dev.lockstep.postgres.internal.value.ValueFormats;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.MessageReader;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.listing.CatalogLister;
import dev.lockstep.session.internal.serving.ServedQuery;
import dev.lockstep.session.internal.serving.ServedWorkspace;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.io.IOException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs the statements of portals, and sends what they give. Rows are encoded within a step of their
 * query and written between steps, so a client that stops reading cannot keep its query from
 * ending.
 */
final class PortalRunner {
  private final ServedWorkspace server;
  private final MessageReader in;
  private final MessageWriter out;
  private final ConnectionState state;
  private final OpenStatements open;
  private final String address;
  private final String user;

  /** What a cancel request would stop. */
  private volatile @Nullable Cancellation active;

  PortalRunner(
      ServedWorkspace server,
      MessageReader in,
      MessageWriter out,
      ConnectionState state,
      OpenStatements open,
      String address) {
    this.server = server;
    this.in = in;
    this.out = out;
    this.state = state;
    this.open = open;
    this.address = address;
    this.user = state.parameters().get(ServerParameters.USER);
  }

  /** Stops the statement that is being worked on, if there is one. Any thread may call it. */
  void cancel() {
    Cancellation cancellation = active;
    if (cancellation != null) {
      cancellation.cancel();
    }
  }

  /** Is called when a message has been answered: a portal that waits is not the one to cancel. */
  void rest() {
    active = null;
  }

  /** Does some planning within the time limit. Only a failure is logged, since nothing ran. */
  <T> T planning(String sql, Function<Cancellation, T> work) {
    Cancellation cancellation = new Cancellation(server.timeLimit(state.statementTimeout()));
    active = cancellation;
    try {
      return StatementFailures.guard(() -> work.apply(cancellation));
    } catch (LockstepException e) {
      server.begin(sql, address, user).stop(e);
      throw e;
    }
  }

  /** Returns the columns that a statement would give. */
  List<ResultColumn> columns(PreparedText prepared) {
    ConnectionCommand command = prepared.command();
    if (command instanceof Show show) {
      return ResultColumn.of(show(show).columns(), Map.of());
    }
    if (command instanceof Fetch fetch) {
      return open.portal(fetch.cursor()).columns;
    }
    if (command != null || prepared.statement().isEmpty()) {
      return List.of();
    }
    PreparedSql sql =
        planning(prepared.statement().sql(), limit -> prepared.plan(state.session(), limit));
    return ResultColumn.of(sql.columns(), sql.elementTypes());
  }

  /**
   * Returns a portal's columns. A query is begun for them, since its arguments may change their
   * types.
   */
  List<ResultColumn> columns(Portal portal) {
    if (portal.query == null) {
      List<ResultColumn> expected = columns(portal.prepared);
      if (expected.isEmpty() || portal.prepared.command() != null) {
        return expected;
      }
      start(portal);
    }
    return portal.columns;
  }

  /**
   * Runs a portal, or goes on with it.
   *
   * @param describes whether a result starts with its columns, as in a simple query
   */
  void execute(Portal portal, long mostRows, boolean describes) throws IOException {
    ConnectionCommand command = portal.prepared.command();
    if (portal.prepared.statement().isEmpty()) {
      out.signal('I');
      return;
    }
    if (command instanceof Fetch fetch) {
      Portal cursor = open.portal(fetch.cursor());
      ValueFormats formats = describes ? cursor.formats : portal.formats;
      if (describes) {
        ResultColumn.describe(cursor.columns, formats, out);
      }
      out.commandComplete(
          "FETCH "
              + send(
                  cursor,
                  ResultRowEncoder.counted('D', cursor.columns, formats, zone()),
                  fetch.rows()));
      return;
    }
    if (portal.query == null && portal.tag == null) {
      if (command == null || command instanceof Show) {
        start(portal);
      } else {
        portal.tag = carryOut(command, portal);
      }
    }
    if (portal.tag != null) {
      out.commandComplete(portal.tag);
      return;
    }
    if (describes) {
      ResultColumn.describe(portal.columns, portal.formats, out);
    } else if (!portal.isDescribed && !portal.prepared.isDescribedBy(portal.columns)) {
      portal.close();
      throw ProtocolErrors.of("0A000", ProtocolErrors.STALE_DESCRIPTION);
    }
    long rows =
        send(
            portal,
            ResultRowEncoder.counted('D', portal.columns, portal.formats, zone()),
            mostRows);
    if (portal.isFinished) {
      out.commandComplete(command == null ? "SELECT " + rows : "SHOW");
    } else {
      out.signal('s');
    }
  }

  private ZoneId zone() {
    return state.session().settings().zone();
  }

  private ServedQuery begin(Portal portal) {
    ServedQuery query =
        server.begin(portal.prepared.statement().sql(), address, user, state.statementTimeout());
    portal.query = query;
    active = query.cancellation();
    return query;
  }

  private void start(Portal portal) {
    ServedQuery query = begin(portal);
    PreparedText prepared = portal.prepared;
    boolean onlyChoosesSchema = prepared.statement().verb().equals("USE");
    List<String> warnings = new ArrayList<>();
    Consumer<PreparedSql> beforeRunning =
        sql -> {
          boolean writes = sql.columns().isEmpty();
          if (writes && prepared.command() != null) {
            throw new LockstepException(Code.INVALID_STATEMENT, "Only a query can stand here");
          }
          if (writes && !onlyChoosesSchema) {
            state.checkMayWrite();
          }
          warnings.addAll(sql.warnings());
        };
    StatementOutcome outcome =
        query.execute(
            () ->
                prepared.command() instanceof Show show
                    ? show(show)
                    : prepared.execute(
                        state.session(), portal.arguments, query.cancellation(), beforeRunning));
    warnings.forEach(warning -> out.warning("01000", warning));
    if (outcome instanceof StatementOutcome.Rows rows) {
      query.open(rows.reader());
      portal.columns = ResultColumn.of(rows.columns(), rows.elementTypes());
    } else {
      portal.tag = prepared.statement().tag(((StatementOutcome.Count) outcome).rows());
      if (!onlyChoosesSchema) {
        state.noteWrite();
      }
    }
  }

  /** Sends up to a number of a portal's rows, and returns how many it sent. */
  private long send(Portal portal, ResultRowEncoder encoder, long mostRows) throws IOException {
    ServedQuery query = portal.query;
    if (query == null || portal.columns.isEmpty()) {
      throw ProtocolErrors.of("55000", "This portal has no rows to fetch");
    }
    active = query.cancellation();
    long[] left = {mostRows};
    ServedQuery.RowSink sink =
        (batch, from) -> {
          int end = from + (int) Math.min(batch.size() - from, left[0]);
          int row = from;
          while (row < end && !out.isFull()) {
            encoder.write(batch, row++, out);
          }
          left[0] -= row - from;
          return row - from;
        };
    while (!portal.isFinished && left[0] > 0) {
      portal.isFinished = query.send(sink);
      if (out.isFull()) {
        out.flush();
      }
    }
    return mostRows - left[0];
  }

  private StatementOutcome.Rows show(Show show) {
    ServerParameters parameters = state.parameters();
    List<String> labels = List.of("name", "setting");
    List<List<String>> rows = new ArrayList<>();
    String name = show.name();
    if (name == null) {
      parameters.values().forEach((key, value) -> rows.add(List.of(key, value)));
    } else {
      rows.add(List.of(parameters.get(name)));
      labels = List.of(parameters.values().tailMap(name).firstKey());
    }
    return (StatementOutcome.Rows)
        CatalogLister.rows(
            labels.stream().map(label -> new Column(label, Type.TEXT)).toList(), rows);
  }

  /** Carries out a command that gives no result, and returns its tag. */
  private String carryOut(ConnectionCommand command, Portal portal) throws IOException {
    if (command instanceof ConnectionCommand.Transaction step) {
      try {
        return state.apply(step);
      } finally {
        if (!state.inTransaction()) {
          open.closePortals(other -> other != portal && !other.isHeld);
        }
      }
    }
    if (command instanceof ConnectionCommand.SetParameters set) {
      set.values().forEach((name, value) -> state.set(name, value, set.isLocal()));
      return set.tag();
    }
    if (command instanceof ConnectionCommand.ResetAll reset) {
      state.resetAll();
      if (reset.discards()) {
        open.closeStatements();
        open.closePortals(other -> other != portal);
      }
      return reset.discards() ? "DISCARD ALL" : "RESET";
    }
    if (command instanceof ConnectionCommand.Deallocate deallocate) {
      return deallocate(deallocate.name());
    }
    if (command instanceof ConnectionCommand.CloseCursor close) {
      Portal named = close.name() == null ? null : open.portal(close.name());
      open.closePortals(other -> named == null ? other != portal : other == named);
      return "CLOSE CURSOR";
    }
    if (command instanceof ConnectionCommand.DeclareCursor declare) {
      return declare(declare, portal);
    }
    if (command instanceof ConnectionCommand.CopyOut copy) {
      start(portal);
      CopyEncoder encoder = new CopyEncoder(copy.options(), portal.columns, zone());
      encoder.start(out);
      long rows = send(portal, encoder, Long.MAX_VALUE);
      encoder.finish(out);
      return "COPY " + rows;
    }
    return command instanceof CopyIn copy
        ? "COPY " + copyIn(copy, portal)
        : ((ConnectionCommand.Ignored) command).tag();
  }

  private String deallocate(@Nullable String name) {
    if (name == null) {
      open.closeStatements();
      return "DEALLOCATE ALL";
    }
    open.statement(name);
    open.closeStatement(name);
    return "DEALLOCATE";
  }

  private String declare(ConnectionCommand.DeclareCursor declare, Portal portal) {
    if (!state.inTransaction() && !declare.isHeld()) {
      throw ProtocolErrors.of("25P01", "A cursor needs a transaction, or WITH HOLD");
    }
    Portal cursor =
        new Portal(
            portal.prepared,
            portal.arguments,
            declare.isBinary() ? ValueFormats.BINARY : ValueFormats.TEXT);
    cursor.isHeld = declare.isHeld();
    open.add(declare.name(), cursor, 0);
    try {
      start(cursor);
    } catch (LockstepException e) {
      open.closePortal(declare.name());
      throw e;
    }
    return "DECLARE CURSOR";
  }

  private long copyIn(CopyIn copy, Portal portal) throws IOException {
    ServedQuery query = begin(portal);
    Session session = state.session();
    String schema = copy.schema() == null ? session.schema() : copy.schema();
    List<Column> columns =
        query.step(
            () -> {
              state.checkMayWrite();
              session.checkLoadable(schema, copy.table());
              return portal.prepared.plan(session, query.cancellation()).columns();
            });
    int mostBytes = server.options().maxRequestBytes;
    try (CopyUpload upload =
        query.step(() -> new CopyUpload(columns, copy.options(), session.settings(), mostBytes))) {
      copy.options().announce('G', columns.size(), out);
      out.flush();
      receive(upload, query.cancellation());
      query.execute(
          () ->
              new StatementOutcome.Count(
                  session.load(schema, copy.table(), columns, upload, query.cancellation())));
    } catch (LockstepException e) {
      query.stop(e);
      throw e;
    }
    state.noteWrite();
    return query.rowsSent();
  }

  private void receive(CopyUpload upload, Cancellation cancellation) throws IOException {
    while (true) {
      ClientMessage message = in.readBody(in.readHeader(), server.options().maxRequestBytes);
      cancellation.check();
      switch (message.type()) {
        case 'd' -> upload.append(message.readBytes(message.remaining()));
        case 'c' -> {
          return;
        }
        case 'f' ->
            throw new LockstepException(
                Code.CANCELLED,
                "The client gave up the COPY: " + Values.quote(message.readString()));
        case 'H', 'S' -> {
          // A client sends these after every Execute, before it knows that a COPY has begun.
        }
        default -> throw ProtocolErrors.violation("A COPY was under way, but another message came");
      }
    }
  }
}
