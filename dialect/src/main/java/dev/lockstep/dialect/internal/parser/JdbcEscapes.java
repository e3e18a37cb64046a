package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ESCAPE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACE_D;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACE_FN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACE_T;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACE_TS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LIMIT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RBRACE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RPAREN;

import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Turns the JDBC escapes that the grammar lacks into plain SQL. {@code {escape '!'}} and {@code
 * {limit 5 offset 10}} lose their braces, and {@code {oj a LEFT JOIN b ON ..}} gets parentheses.
 */
final class JdbcEscapes {
  /** What becomes of a closing brace. */
  private enum Closing {
    KEPT,
    DROPPED,
    PARENTHESIS
  }

  private final Supplier<Token> lexer;
  private final Deque<Closing> open = new ArrayDeque<>();
  private @Nullable Token afterBrace;

  JdbcEscapes(Supplier<Token> lexer) {
    this.lexer = lexer;
  }

  /** Returns the next token of the text without those escapes. */
  Token next() {
    Token token = afterBrace == null ? lexer.get() : afterBrace;
    afterBrace = null;
    switch (token.kind) {
      case LBRACE_D, LBRACE_T, LBRACE_TS, LBRACE_FN -> open.push(Closing.KEPT);
      case LBRACE -> {
        return afterOpening(token, lexer.get());
      }
      case RBRACE -> {
        Closing closing = open.poll();
        if (closing == Closing.DROPPED) {
          return next();
        }
        token.kind = closing == Closing.PARENTHESIS ? RPAREN : RBRACE;
      }
      case EOF -> {
        if (open.contains(Closing.DROPPED)) {
          throw new StatementException(
              TokenAdjuster.position(token), "A JDBC escape has no closing }");
        }
      }
      default -> {}
    }
    return token;
  }

  private Token afterOpening(Token brace, Token word) {
    if (word.kind == ESCAPE || word.kind == LIMIT) {
      open.push(Closing.DROPPED);
      return word;
    }
    if (word.kind == IDENTIFIER && word.image.equalsIgnoreCase("oj")) {
      open.push(Closing.PARENTHESIS);
      brace.kind = LPAREN;
    } else {
      open.push(Closing.KEPT);
      afterBrace = word;
    }
    return brace;
  }
}
