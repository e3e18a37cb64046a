package dev.lockstep.postgres.internal.connection;

import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.statement.ConnectionCommand;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.Transaction;
import dev.lockstep.postgres.internal.wire.MessageReader;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A connection's parameters and its transaction. Lockstep has no transactions: each statement takes
 * effect when it runs. One is followed here only so that its ROLLBACK can tell the truth.
 */
final class ConnectionState {
  private static final String READ_ONLY = "transaction_read_only";
  private static final int MOST_SAVEPOINTS = 10_000;

  /** The parameters of which a client is told, whenever they change. */
  private static final List<String> REPORTED =
      List.of(
          "application_name",
          "client_encoding",
          "DateStyle",
          "default_transaction_read_only",
          "in_hot_standby",
          "integer_datetimes",
          "IntervalStyle",
          "is_superuser",
          "server_encoding",
          "server_version",
          ServerParameters.USER,
          "standard_conforming_strings",
          ServerParameters.TIME_ZONE);

  private final Session initial;
  private final MessageWriter out;
  private Session session;
  private @Nullable ServerParameters reported;
  private long writes;

  /** The start of the transaction, and then its savepoints; empty outside one. */
  private final List<Mark> marks = new ArrayList<>();

  /** The session without what SET LOCAL has changed, if that is anything. */
  private @Nullable Session afterCommit;

  private record Mark(String name, long writes, Session session, @Nullable Session afterCommit) {}

  ConnectionState(Session initial, MessageWriter out) {
    this.initial = initial;
    this.out = out;
    this.session = initial.with(initial.settings());
  }

  /** Returns the session, which is another whenever a parameter has changed. */
  Session session() {
    return session;
  }

  /** Returns the parameters as SHOW gives them. */
  ServerParameters parameters() {
    return session.settings().parameters().describing(session.settings(), session.schema());
  }

  private String parameter(String name) {
    return session.settings().parameters().get(name);
  }

  Duration statementTimeout() {
    return ParameterRules.timeout(parameter(ParameterRules.STATEMENT_TIMEOUT));
  }

  boolean inTransaction() {
    return !marks.isEmpty();
  }

  /** Returns how many statements have written so far. */
  long writes() {
    return writes;
  }

  void checkMayWrite() {
    if (parameter(inTransaction() ? READ_ONLY : "default_" + READ_ONLY).equals("on")) {
      throw ProtocolErrors.of("25006", "The transaction is read-only: only queries can run");
    }
  }

  void noteWrite() {
    writes++;
  }

  /** Sets a parameter; with no value, to the one that it first had. */
  void set(String name, @Nullable String value, boolean local) {
    String wanted = value == null ? firstValue(name) : value;
    if (name.toLowerCase(Locale.ROOT).endsWith("transaction_isolation")
        && !wanted.startsWith("read ")) {
      out.warning(
          "01000", "There is no such isolation here: each statement sees all that came before it");
    }
    Session next = ParameterRules.set(session, name, wanted);
    if (local && !inTransaction()) {
      out.warning("25P01", "This setting lasts as long as its transaction, and there is none");
      return;
    }
    if (afterCommit == null) {
      afterCommit = local ? session : null;
    } else if (!local) {
      afterCommit = ParameterRules.set(afterCommit, name, wanted);
    }
    session = next;
  }

  private String firstValue(String name) {
    ServerParameters first = initial.settings().parameters();
    if (name.equalsIgnoreCase(ServerParameters.SEARCH_PATH)) {
      return initial.schema();
    }
    return name.contains(".") && !first.has(name) ? "" : first.get(name);
  }

  void resetAll() {
    session = initial.with(initial.settings());
    afterCommit = null;
  }

  /** Takes a step, and returns its tag. */
  String apply(Transaction command) {
    String name = command.savepoint();
    switch (command.step()) {
      case BEGIN -> begin(command.modes());
      case COMMIT, ROLLBACK -> finish(command.step() == ConnectionCommand.Step.COMMIT);
      case SAVEPOINT -> {
        if (!inTransaction()) {
          throw ProtocolErrors.of("25P01", "A savepoint needs a transaction; send BEGIN first");
        }
        if (marks.size() > MOST_SAVEPOINTS || name.length() > MessageReader.MOST_LOGIN_BYTES / 10) {
          throw ProtocolErrors.of(
              "54000", "There may be " + MOST_SAVEPOINTS + " savepoints, with short names");
        }
        marks.add(new Mark(name, writes, session, afterCommit));
      }
      case RELEASE -> marks.subList(find(name), marks.size()).clear();
      case ROLLBACK_TO -> {
        int index = find(name);
        marks.subList(index + 1, marks.size()).clear();
        goBackTo(marks.get(index));
        return "ROLLBACK";
      }
    }
    return command.step().name();
  }

  private void begin(Map<String, String> modes) {
    if (inTransaction()) {
      out.warning("25001", "A transaction has already begun");
      return;
    }
    marks.add(new Mark("", writes, session, null));
    if (!parameter(READ_ONLY).equals(parameter("default_" + READ_ONLY))) {
      set(READ_ONLY, parameter("default_" + READ_ONLY), true);
    }
    modes.forEach((name, value) -> set(name, value, true));
  }

  private void finish(boolean commits) {
    if (!inTransaction()) {
      out.warning("25P01", "There is no transaction; each statement took effect when it ran");
      return;
    }
    Mark start = marks.get(0);
    marks.clear();
    if (commits) {
      session = afterCommit == null ? session : afterCommit;
      afterCommit = null;
    } else {
      goBackTo(start);
    }
  }

  private int find(String savepoint) {
    for (int i = marks.size() - 1; i > 0; i--) {
      if (marks.get(i).name().equals(savepoint)) {
        return i;
      }
    }
    throw ProtocolErrors.of("3B001", "There is no savepoint " + Values.quote(savepoint));
  }

  private void goBackTo(Mark mark) {
    session = mark.session();
    afterCommit = mark.afterCommit();
    long count = writes - mark.writes();
    if (count > 0) {
      throw ProtocolErrors.of(
          "0A000",
          "Nothing was undone: Lockstep has no transactions, and "
              + (count == 1 ? "1 statement has" : count + " statements have")
              + " already taken effect");
    }
  }

  /** Writes the parameters that have changed, and then ReadyForQuery. */
  void reportReady() {
    ServerParameters current = session.settings().parameters();
    if (current != reported) {
      for (String name : REPORTED) {
        if (reported == null || !reported.get(name).equals(current.get(name))) {
          out.parameterStatus(name, current.get(name));
        }
      }
      reported = current;
    }
    out.begin('Z');
    out.putByte(inTransaction() ? 'T' : 'I');
    out.end();
  }
}
