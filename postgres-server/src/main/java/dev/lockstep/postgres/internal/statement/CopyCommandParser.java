package dev.lockstep.postgres.internal.statement;

import dev.lockstep.dialect.internal.parser.Lexeme;
import dev.lockstep.dialect.internal.parser.Lexeme.Kind;
import dev.lockstep.postgres.internal.copy.CopyOptions;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads a COPY to or from the client, with its options in either of PostgreSQL's spellings. */
final class CopyCommandParser {
  private final LexemeCursor cursor;
  private final ClientStatement statement;

  CopyCommandParser(LexemeCursor cursor) {
    this.cursor = cursor;
    this.statement = cursor.statement();
  }

  /** Returns null for a COPY that names a file, which is the session's. */
  @Nullable ConnectionCommand parse() {
    if (cursor.accept("(")) {
      ClientStatement query = statement.between(cursor.previous(), cursor.skipEnclosed());
      return cursor.accept("TO STDOUT") ? new ConnectionCommand.CopyOut(query, options()) : null;
    }
    Lexeme verb = cursor.previous();
    String table = cursor.name();
    String schema = null;
    if (cursor.accept(".")) {
      schema = table;
      table = cursor.name();
    }
    String from = statement.source().substring(verb.end(), cursor.previous().end());
    String columns = "*";
    if (cursor.accept("(")) {
      columns =
          statement.source().substring(cursor.previous().end(), cursor.skipEnclosed().start());
    }
    ClientStatement query = ClientStatement.generated("SELECT " + columns + " FROM" + from);
    if (cursor.accept("FROM STDIN")) {
      return new ConnectionCommand.CopyIn(schema, table, query, options());
    }
    return cursor.accept("TO STDOUT") ? new ConnectionCommand.CopyOut(query, options()) : null;
  }

  private CopyOptions options() {
    Map<String, String> options = new HashMap<>();
    cursor.accept("WITH");
    if (cursor.accept("(")) {
      do {
        String name = cursor.name();
        boolean bare = cursor.at(Kind.OTHER) && !cursor.accept("*");
        options.put(
            name, bare || cursor.previous().is("*") ? "true" : cursor.take("a value").text());
      } while (cursor.accept(","));
      cursor.expect(")");
    }
    while (!cursor.atEnd()) {
      if (cursor.accept("CSV", "BINARY")) {
        options.put("format", cursor.previous().text());
      } else if (cursor.accept("FORCE QUOTE *")) {
        options.put("force_quote", "true");
      } else {
        String name = cursor.name();
        cursor.accept("AS");
        options.put(name, cursor.at(Kind.STRING) ? cursor.take("a string").text() : "true");
      }
    }
    return CopyOptions.of(options);
  }
}
