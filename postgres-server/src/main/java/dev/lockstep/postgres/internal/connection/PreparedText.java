package dev.lockstep.postgres.internal.connection;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import dev.lockstep.dialect.internal.parser.TextPositions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.postgres.internal.statement.ClientStatement;
import dev.lockstep.postgres.internal.statement.ClientStatement.Placeholder;
import dev.lockstep.postgres.internal.statement.ConnectionCommand;
import dev.lockstep.postgres.internal.statement.ConnectionCommandParser;
import dev.lockstep.postgres.internal.value.ClientValueDecoder;
import dev.lockstep.postgres.internal.value.ResultColumn;
import dev.lockstep.postgres.internal.value.ValueFormats;
import dev.lockstep.postgres.internal.wire.ClientMessage;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.Session;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.StatementOutcome;
import dev.lockstep.session.internal.system.PostgresType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A statement that a client has parsed, with the types of its parameters. The session knows only
 * {@code ?}, so each {@code $n} becomes one, or one for each element if it is an array.
 */
final class PreparedText {
  private static final int UNKNOWN_OID = 705;

  private final ClientStatement statement;
  private final @Nullable ConnectionCommand command;

  /** What the session is to plan, if anything: the statement, or the query within a command. */
  private final @Nullable ClientStatement query;

  private final int[] declaredOids;

  /** The type of each parameter, as declared or else as first inferred. */
  private final int[] oids;

  private @Nullable Planned planned;

  /** The types of the columns that the client last heard of. */
  private @Nullable List<Integer> describedOids;

  private record Planned(Session session, String schema, List<Integer> sizes, PreparedSql sql) {}

  /** The arguments of one run: one for each parameter, or its elements if it is an array. */
  record Arguments(List<List<ParameterValue>> values) {
    static final Arguments NONE = new Arguments(List.of());
  }

  PreparedText(ClientStatement statement, int[] declared) {
    this.statement = statement;
    this.command = ConnectionCommandParser.parse(statement);
    this.query = queryOf(statement, command);
    int count = declared.length;
    for (Placeholder place : statement.placeholders()) {
      count = Math.max(count, place.parameter() + 1);
    }
    declaredOids = Arrays.copyOf(declared, count);
    Arrays.setAll(declaredOids, i -> declaredOids[i] == UNKNOWN_OID ? 0 : declaredOids[i]);
    oids = declaredOids.clone();
  }

  private static @Nullable ClientStatement queryOf(
      ClientStatement statement, @Nullable ConnectionCommand command) {
    if (command instanceof ConnectionCommand.CopyOut copy) {
      return copy.query();
    }
    if (command instanceof ConnectionCommand.CopyIn copy) {
      return copy.query();
    }
    if (command instanceof ConnectionCommand.DeclareCursor cursor) {
      return cursor.query();
    }
    return command != null || statement.isEmpty() ? null : statement;
  }

  ClientStatement statement() {
    return statement;
  }

  @Nullable ConnectionCommand command() {
    return command;
  }

  /** Returns the text to which the place of a fault refers. */
  ClientStatement plannedText() {
    return query == null ? statement : query;
  }

  int parameterCount() {
    return oids.length;
  }

  /** Plans and returns the statement, which settles the types that the client left open. */
  PreparedText check(Session session, Cancellation cancellation) {
    if (query != null) {
      List<Type> inferred =
          plan(session, Collections.nCopies(oids.length, 1), cancellation).parameterTypes();
      List<Placeholder> places = query.placeholders();
      for (int i = 0; i < Math.min(places.size(), inferred.size()); i++) {
        PostgresType type = PostgresType.of(inferred.get(i));
        if (oids[places.get(i).parameter()] == 0) {
          oids[places.get(i).parameter()] =
              places.get(i).isQuantified() ? type.arrayOid() : type.oid();
        }
      }
    }
    Arrays.setAll(oids, i -> oids[i] == 0 ? PostgresType.TEXT.oid() : oids[i]);
    return this;
  }

  /** Returns the plan that {@link #check} made or one like it, with one element in each array. */
  PreparedSql plan(Session session, Cancellation cancellation) {
    return plan(session, Collections.nCopies(oids.length, 1), cancellation);
  }

  /** Runs the statement, or the query within it. */
  StatementOutcome execute(
      Session session,
      Arguments arguments,
      Cancellation cancellation,
      Consumer<PreparedSql> beforeRunning) {
    List<List<ParameterValue>> values = arguments.values();
    PreparedSql sql = plan(session, Lists.transform(values, List::size), cancellation);
    beforeRunning.accept(sql);
    List<ParameterValue> flat = new ArrayList<>();
    for (Placeholder place : plannedText().placeholders()) {
      flat.addAll(values.get(place.parameter()));
    }
    return sql.execute(flat, cancellation);
  }

  private PreparedSql plan(Session session, List<Integer> sizes, Cancellation cancellation) {
    Planned last = planned;
    if (last != null
        && last.session() == session
        && last.schema().equals(session.schema())
        && last.sizes().equals(sizes)) {
      return last.sql();
    }
    String written = plannedText().sql();
    StringBuilder text = new StringBuilder();
    Map<Integer, Type> types = new HashMap<>();
    List<Integer> marks = new ArrayList<>();
    int copied = 0;
    for (Placeholder place : plannedText().placeholders()) {
      int size = sizes.get(place.parameter());
      boolean isArray =
          oids[place.parameter()] == 0 ? place.isQuantified() : isArray(oids[place.parameter()]);
      String mark = !isArray ? "?" : size == 0 ? "'{}'" : "ARRAY[?" + ",?".repeat(size - 1) + "]";
      text.append(written, copied, place.start());
      PostgresType declared = PostgresType.withOid(declaredOids[place.parameter()]);
      for (int at = mark.indexOf('?'); at >= 0; at = mark.indexOf('?', at + 1)) {
        // Drivers declare as text whatever the program gave them as a string, times included.
        if (declared != null && declared.type() != Type.TEXT) {
          types.put(marks.size(), declared.type());
        }
        marks.add(text.length() + at);
      }
      // The padding keeps what follows in its column, for the place of a fault.
      text.append(Strings.padEnd(mark, place.end() - place.start(), ' '));
      copied = place.end();
    }
    text.append(written, copied, written.length());
    PreparedSql sql = prepare(session, text.toString(), types, marks, cancellation);
    planned = new Planned(session, session.schema(), List.copyOf(sizes), sql);
    return sql;
  }

  /** A parameter whose place gives it no type, as in {@code SELECT $1}, is text. */
  private static PreparedSql prepare(
      Session session,
      String text,
      Map<Integer, Type> types,
      List<Integer> marks,
      Cancellation cancellation) {
    while (true) {
      try {
        return session.prepare(text, Map.copyOf(types), cancellation);
      } catch (LockstepException e) {
        int untyped =
            e.getCause() instanceof StatementException fault && fault.line() > 0
                ? marks.indexOf(new TextPositions(text).index(fault.line(), fault.column()))
                : -1;
        if (untyped < 0 || types.putIfAbsent(untyped, Type.TEXT) != null) {
          throw e;
        }
      }
    }
  }

  private static boolean isArray(int oid) {
    PostgresType type = PostgresType.withOid(oid);
    return type != null && type.arrayOid() == oid;
  }

  /** Reads the formats and the values of a Bind message. */
  Arguments bind(ClientMessage message, ClientValueDecoder decoder) {
    ValueFormats formats = ValueFormats.read(message);
    int count = message.readShort();
    if (count != oids.length) {
      throw ProtocolErrors.violation(
          "The statement has " + oids.length + " parameters, but was given " + count);
    }
    formats.check(count);
    List<List<ParameterValue>> values = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      byte[] bytes = message.readValue();
      try {
        values.add(
            bytes == null
                ? List.of(ParameterValue.NULL)
                : read(i, bytes, formats.isBinary(i), decoder));
      } catch (LockstepException e) {
        throw ProtocolErrors.of(
            ProtocolErrors.sqlState(e), "Parameter $" + (i + 1) + ": " + e.getMessage());
      }
    }
    return new Arguments(values);
  }

  private List<ParameterValue> read(
      int parameter, byte[] bytes, boolean binary, ClientValueDecoder decoder) {
    PostgresType type = PostgresType.withOid(oids[parameter]);
    if (type == null && binary) {
      throw ProtocolErrors.of("0A000", "The type " + oids[parameter] + " can only be sent as text");
    }
    // An inferred number is only a guess: as text, 2.5 can still be compared with an integer.
    if (type == null || (!binary && declaredOids[parameter] == 0 && type.isNumber())) {
      type = PostgresType.TEXT;
    }
    if (!isArray(oids[parameter])) {
      return List.of(decoder.read(type, bytes, binary));
    }
    List<ParameterValue> elements = decoder.readArray(type, bytes, binary);
    if (elements.size() > ClientStatement.MOST_PARAMETERS) {
      throw ProtocolErrors.of(
          "54000",
          "An array may have "
              + ClientStatement.MOST_PARAMETERS
              + " elements; load more into a table");
    }
    return elements;
  }

  void describeParameters(MessageWriter out) {
    out.begin('t');
    out.putShort(oids.length);
    Arrays.stream(oids).forEach(out::putInt);
    out.end();
  }

  void noteDescribed(List<ResultColumn> columns) {
    describedOids = columns.stream().map(ResultColumn::oid).toList();
  }

  /**
   * Returns whether a client that relies on the last description would read these columns right.
   */
  boolean isDescribedBy(List<ResultColumn> columns) {
    return describedOids == null
        || describedOids.equals(Lists.transform(columns, ResultColumn::oid));
  }
}
