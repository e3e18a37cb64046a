package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.APPROX_NUMERIC_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.BACK_QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.BIG_QUERY_BACK_QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.C_STYLE_ESCAPED_STRING_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DECIMAL_NUMERIC_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNSIGNED_INTEGER_LITERAL;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.parser.generated.TokenMgrError;
import dev.lockstep.rel.internal.StatementException;
import java.util.function.Consumer;
import org.apache.calcite.sql.parser.SqlParserUtil;

/**
 * One token of a text, for callers that cut a text into statements or read statements of their own,
 * and so must agree with the parser on what is a string, a name or a comment.
 *
 * @param text as written; for a string or a quoted name, what it stands for
 * @param start the index of its first character
 * @param end the index after its last
 */
public record Lexeme(Kind kind, String text, int start, int end) {
  /** The classes of token. */
  public enum Kind {
    WORD,
    QUOTED_NAME,
    STRING,
    NUMBER,
    OTHER
  }

  /** Returns whether this is a word, in any case, or a sign. */
  public boolean is(String wordOrSign) {
    return kind != Kind.STRING && kind != Kind.QUOTED_NAME && text.equalsIgnoreCase(wordOrSign);
  }

  /** Hands over the tokens of a text in order; one that cannot be read is a fault with a place. */
  public static void scan(
      String sql, Language language, Runnable checkpoint, Consumer<Lexeme> reader) {
    TextPositions positions = new TextPositions(sql);
    TokenAdjuster tokens = new TokenAdjuster(sql, language, checkpoint);
    try {
      for (Token token = tokens.getNextToken(); token.kind != EOF; token = tokens.getNextToken()) {
        Kind kind = kindOf(token);
        reader.accept(
            new Lexeme(
                kind,
                kind == Kind.STRING || kind == Kind.QUOTED_NAME ? unquoted(token) : token.image,
                positions.index(token.beginLine, token.beginColumn),
                positions.index(token.endLine, token.endColumn + 1)));
      }
    } catch (TokenMgrError e) {
      throw SqlTextParser.lexicalError(e, sql);
    }
  }

  private static Kind kindOf(Token token) {
    return switch (token.kind) {
      case QUOTED_STRING, C_STYLE_ESCAPED_STRING_LITERAL -> Kind.STRING;
      case QUOTED_IDENTIFIER, BACK_QUOTED_IDENTIFIER, BIG_QUERY_BACK_QUOTED_IDENTIFIER ->
          Kind.QUOTED_NAME;
      case UNSIGNED_INTEGER_LITERAL, DECIMAL_NUMERIC_LITERAL, APPROX_NUMERIC_LITERAL -> Kind.NUMBER;
      default -> token.kind == IDENTIFIER || TokenAdjuster.isWord(token) ? Kind.WORD : Kind.OTHER;
    };
  }

  private static String unquoted(Token token) {
    boolean escaped = token.kind == C_STYLE_ESCAPED_STRING_LITERAL;
    String quote = token.image.substring(token.image.length() - 1);
    String inner =
        token
            .image
            .substring(escaped ? 2 : 1, token.image.length() - 1)
            .replace(quote + quote, quote);
    try {
      return escaped ? SqlParserUtil.replaceEscapedChars(inner) : inner;
    } catch (SqlParserUtil.MalformedUnicodeEscape e) {
      throw new StatementException(TokenAdjuster.position(token), "A Unicode escape is malformed");
    }
  }
}
