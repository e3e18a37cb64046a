package dev.lockstep.postgres.internal.statement;

import com.google.common.primitives.Longs;
import dev.lockstep.dialect.internal.parser.Lexeme;
import dev.lockstep.dialect.internal.parser.Lexeme.Kind;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.SetParameters;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.Step;
import dev.lockstep.postgres.internal.statement.ConnectionCommand.Transaction;
import dev.lockstep.session.internal.settings.ServerParameters;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads the statements that concern the connection, by their grammar in PostgreSQL. */
public final class ConnectionCommandParser {
  private static final Set<String> VERBS =
      Set.of(
          "ABORT",
          "BEGIN",
          "CLOSE",
          "COMMIT",
          "COPY",
          "DEALLOCATE",
          "DECLARE",
          "DISCARD",
          "END",
          "FETCH",
          "RELEASE",
          "RESET",
          "ROLLBACK",
          "SAVEPOINT",
          "SET",
          "SHOW",
          "START",
          "UNLISTEN");
  private static final List<String> ISOLATION_LEVELS =
      List.of("read committed", "read uncommitted", "repeatable read", "serializable");

  /** After SHOW and RESET, these words begin statements of the session's. */
  private static final Set<String> NO_PARAMETERS =
      Set.of("columns", "databases", "functions", "schemas", "stables", "tables", "views");

  private final LexemeCursor cursor;

  private ConnectionCommandParser(ClientStatement statement) {
    cursor = new LexemeCursor(statement);
  }

  static boolean mayStartWith(Lexeme first) {
    return first.kind() == Kind.WORD && VERBS.contains(first.text().toUpperCase(Locale.ROOT));
  }

  /** Returns null if the statement is one for the session. */
  public static @Nullable ConnectionCommand parse(ClientStatement statement) {
    if (statement.isEmpty() || !mayStartWith(statement.lexemes().get(0))) {
      return null;
    }
    ConnectionCommandParser parser = new ConnectionCommandParser(statement);
    parser.cursor.take("a statement");
    ConnectionCommand command = parser.command(statement.verb());
    if (command != null
        && !(command instanceof ConnectionCommand.DeclareCursor)
        && !parser.cursor.atEnd()) {
      throw parser.cursor.expected("the statement to end");
    }
    return command;
  }

  private @Nullable ConnectionCommand command(String verb) {
    return switch (verb) {
      case "BEGIN", "START" -> {
        cursor.accept("TRANSACTION", "WORK");
        yield new Transaction(Step.BEGIN, "", modes(""));
      }
      case "COMMIT", "END" -> finish(Step.COMMIT);
      case "ROLLBACK", "ABORT" -> finish(Step.ROLLBACK);
      case "SAVEPOINT" -> new Transaction(Step.SAVEPOINT, cursor.name(), Map.of());
      case "RELEASE" -> savepoint(Step.RELEASE);
      case "SET" -> set();
      case "RESET" -> reset();
      case "SHOW" -> show();
      case "DISCARD" -> {
        cursor.expect("ALL", "PLANS", "SEQUENCES", "TEMP", "TEMPORARY");
        yield cursor.previous().is("ALL")
            ? new ConnectionCommand.ResetAll(true)
            : new ConnectionCommand.Ignored(verb);
      }
      case "DEALLOCATE" -> {
        cursor.accept("PREPARE");
        yield new ConnectionCommand.Deallocate(nameOrAll());
      }
      case "CLOSE" -> new ConnectionCommand.CloseCursor(nameOrAll());
      case "DECLARE" -> declare();
      case "FETCH" -> fetch();
      case "COPY" -> new CopyCommandParser(cursor).parse();
      default -> {
        cursor.take("a channel or *");
        yield new ConnectionCommand.Ignored(verb);
      }
    };
  }

  private @Nullable String nameOrAll() {
    return cursor.accept("ALL") ? null : cursor.name();
  }

  private Transaction finish(Step step) {
    cursor.accept("TRANSACTION", "WORK");
    if (step == Step.ROLLBACK && cursor.accept("TO")) {
      return savepoint(Step.ROLLBACK_TO);
    }
    cursor.accept("AND NO CHAIN");
    return new Transaction(step, "", Map.of());
  }

  private Transaction savepoint(Step step) {
    cursor.accept("SAVEPOINT");
    return new Transaction(step, cursor.name(), Map.of());
  }

  /** Reads the modes of a transaction, as the parameters that they set. */
  private Map<String, String> modes(String prefix) {
    Map<String, String> modes = new LinkedHashMap<>();
    while (!cursor.atEnd()) {
      if (cursor.accept("ISOLATION LEVEL")) {
        modes.put(
            prefix + "transaction_isolation",
            ISOLATION_LEVELS.stream()
                .filter(cursor::accept)
                .findFirst()
                .orElseThrow(() -> cursor.expected("an isolation level")));
      } else if (!cursor.accept(",", "DEFERRABLE", "NOT DEFERRABLE")) {
        cursor.expect("READ ONLY", "READ WRITE");
        modes.put(prefix + "transaction_read_only", cursor.previous().is("ONLY") ? "on" : "off");
      }
    }
    return modes;
  }

  private SetParameters set() {
    if (cursor.accept("SESSION CHARACTERISTICS AS TRANSACTION")) {
      return new SetParameters(new LinkedHashMap<>(modes("default_")), false, "SET");
    }
    boolean local = cursor.accept("LOCAL");
    cursor.accept("SESSION");
    if (cursor.accept("TRANSACTION")) {
      return new SetParameters(new LinkedHashMap<>(modes("")), true, "SET");
    }
    String name = parameterName();
    cursor.accept("TO", "=");
    boolean isZone = name.equalsIgnoreCase(ServerParameters.TIME_ZONE);
    String value = cursor.accept("DEFAULT") || (isZone && cursor.accept("LOCAL")) ? null : values();
    return new SetParameters(Collections.singletonMap(name, value), local, "SET");
  }

  private String values() {
    StringJoiner values = new StringJoiner(", ");
    do {
      String sign = cursor.accept("-") ? "-" : "";
      cursor.accept("+");
      values.add(sign + cursor.take("a value").text());
    } while (cursor.accept(","));
    return values.toString();
  }

  private String parameterName() {
    if (cursor.accept("TIME ZONE")) {
      return ServerParameters.TIME_ZONE;
    }
    if (cursor.accept("TRANSACTION ISOLATION LEVEL")) {
      return "transaction_isolation";
    }
    if (cursor.accept("SESSION AUTHORIZATION", "AUTHORIZATION")) {
      return ServerParameters.USER;
    }
    if (cursor.accept("SCHEMA")) {
      return ServerParameters.SEARCH_PATH;
    }
    if (cursor.accept("NAMES")) {
      return "client_encoding";
    }
    String name = cursor.name();
    return cursor.accept(".") ? name + "." + cursor.name() : name;
  }

  private @Nullable ConnectionCommand reset() {
    if (cursor.accept("ALL")) {
      return new ConnectionCommand.ResetAll(false);
    }
    String name = parameterName();
    return cursor.atEnd()
        ? new SetParameters(Collections.singletonMap(name, null), false, "RESET")
        : null;
  }

  private @Nullable ConnectionCommand show() {
    if (cursor.accept("ALL")) {
      return new ConnectionCommand.Show(null);
    }
    String name = parameterName();
    return cursor.atEnd() && !NO_PARAMETERS.contains(name.substring(name.indexOf('.') + 1))
        ? new ConnectionCommand.Show(name)
        : null;
  }

  private @Nullable ConnectionCommand declare() {
    if (!cursor.at(Kind.WORD) && !cursor.at(Kind.QUOTED_NAME)) {
      return null;
    }
    String name = cursor.name();
    boolean binary = cursor.accept("BINARY");
    cursor.accept("INSENSITIVE", "ASENSITIVE");
    cursor.accept("NO SCROLL", "SCROLL");
    if (!cursor.accept("CURSOR")) {
      return null;
    }
    boolean held = cursor.accept("WITH HOLD");
    cursor.accept("WITHOUT HOLD");
    cursor.expect("FOR");
    return new ConnectionCommand.DeclareCursor(
        name, cursor.statement().between(cursor.previous(), null), binary, held);
  }

  private ConnectionCommand fetch() {
    cursor.accept("FORWARD", "NEXT");
    Long rows = 1L;
    if (cursor.accept("ALL")) {
      rows = Long.MAX_VALUE;
    } else if (cursor.at(Kind.NUMBER)) {
      rows = Longs.tryParse(cursor.take("a count").text());
    }
    if (rows == null
        || cursor.accept("-", "PRIOR", "FIRST", "LAST", "ABSOLUTE", "RELATIVE", "BACKWARD")) {
      throw cursor
          .statement()
          .fault(cursor.previous(), "A cursor only goes forward, by a whole number of rows");
    }
    cursor.accept("FROM", "IN");
    return new ConnectionCommand.Fetch(cursor.name(), rows);
  }
}
