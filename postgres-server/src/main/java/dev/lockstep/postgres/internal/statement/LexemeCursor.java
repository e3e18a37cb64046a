package dev.lockstep.postgres.internal.statement;

import dev.lockstep.dialect.internal.parser.Lexeme;
import dev.lockstep.dialect.internal.parser.Lexeme.Kind;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.StatementException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Steps through the tokens of a statement. A phrase is words or signs with spaces between them. */
final class LexemeCursor {
  private final ClientStatement statement;
  private int next;

  LexemeCursor(ClientStatement statement) {
    this.statement = statement;
  }

  ClientStatement statement() {
    return statement;
  }

  @Nullable Lexeme peek(int ahead) {
    return next + ahead < statement.lexemes().size() ? statement.lexemes().get(next + ahead) : null;
  }

  Lexeme previous() {
    return statement.lexemes().get(next - 1);
  }

  boolean atEnd() {
    return peek(0) == null;
  }

  boolean at(Kind kind) {
    Lexeme lexeme = peek(0);
    return lexeme != null && lexeme.kind() == kind;
  }

  /** Reads the first of some phrases that comes next, and returns whether one did. */
  boolean accept(String... phrases) {
    for (String phrase : phrases) {
      String[] words = phrase.split(" ", -1);
      int matched = 0;
      for (Lexeme lexeme = peek(0);
          matched < words.length && lexeme != null && lexeme.is(words[matched]);
          lexeme = peek(matched)) {
        matched++;
      }
      if (matched == words.length) {
        next += matched;
        return true;
      }
    }
    return false;
  }

  void expect(String... phrases) {
    if (!accept(phrases)) {
      throw expected(String.join(" or ", phrases));
    }
  }

  Lexeme take(String what) {
    Lexeme lexeme = peek(0);
    if (lexeme == null) {
      throw expected(what);
    }
    next++;
    return lexeme;
  }

  /** Reads a name, in lower case unless it is quoted. */
  String name() {
    if (at(Kind.OTHER) || at(Kind.NUMBER)) {
      throw expected("a name");
    }
    Lexeme name = take("a name");
    return name.kind() == Kind.WORD ? name.text().toLowerCase(Locale.ROOT) : name.text();
  }

  /** Reads up to the parenthesis that closes one just read, and returns it. */
  Lexeme skipEnclosed() {
    int depth = 1;
    while (depth > 0) {
      Lexeme lexeme = take("\")\"");
      depth += lexeme.is("(") ? 1 : lexeme.is(")") ? -1 : 0;
    }
    return previous();
  }

  StatementException expected(String what) {
    Lexeme found = peek(0);
    return statement.fault(
        found,
        "Syntax error at "
            + (found == null ? "the end of the statement" : Values.quote(found.text()))
            + "; expected "
            + what);
  }
}
