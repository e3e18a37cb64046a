package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SEMICOLON;

import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableSortedSet;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LockstepConformance;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.parser.generated.TokenMgrError;
import dev.lockstep.rel.internal.StatementException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.calcite.avatica.util.Casing;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Turns the text of one statement into a syntax tree, or into a message that a person can read. */
public final class SqlTextParser {
  private static final int MAX_NAME_LENGTH = 1024;
  private static final int MAX_EXPECTED_SHOWN = 8;
  private static final int MAX_TOKEN_SHOWN = 40;
  private static final Pattern LEXICAL_ERROR = Pattern.compile("at line (\\d+), column (\\d+)");

  private static final Supplier<Set<String>> RESERVED_WORDS =
      Suppliers.memoize(SqlTextParser::findReservedWords);

  private SqlTextParser() {}

  /** Returns, in lower case and in order, the words that are names only if they are quoted. */
  public static Set<String> reservedWords() {
    return RESERVED_WORDS.get();
  }

  private static Set<String> findReservedWords() {
    return IntStream.range(0, GeneratedParserConstants.tokenImage.length)
        .filter(
            kind ->
                !GeneratedParser.isNonReserved(kind) && GeneratedParser.contextsOf(kind) == null)
        .mapToObj(kind -> GeneratedParserConstants.tokenImage[kind])
        .filter(image -> image.matches("\"[A-Z_0-9]+\""))
        .map(image -> image.replace("\"", "").toLowerCase(Locale.ROOT))
        .collect(ImmutableSortedSet.toImmutableSortedSet(Comparator.naturalOrder()));
  }

  /** Reads something from a parser's tokens. */
  public interface Reading<T> {
    T from(GeneratedParser parser) throws ParseException;
  }

  /**
   * Runs a parser over a text, and turns every way in which it can fail into a plain message.
   *
   * @param checkpoint is run every so often, and throws to stop the work
   */
  public static <T> T read(String sql, Language language, Runnable checkpoint, Reading<T> reading) {
    GeneratedParser parser =
        new GeneratedParser(new ShorthandTokens(new TokenAdjuster(sql, language, checkpoint)));
    parser.language = language;
    parser.checkpoint = checkpoint;
    parser.setOriginalSql(sql);
    parser.setQuotedCasing(Casing.UNCHANGED);
    parser.setUnquotedCasing(
        language.has(Dialect.Switch.NAMES_FOLLOW_POSTGRES) ? Casing.TO_LOWER : Casing.UNCHANGED);
    parser.setIdentifierMaxLength(MAX_NAME_LENGTH);
    parser.setConformance(LockstepConformance.INSTANCE);
    try {
      if (parser.getToken(1).kind == EOF) {
        throw new StatementException(SqlParserPos.ZERO, "The statement is empty");
      }
      return reading.from(parser);
    } catch (ParseException e) {
      throw syntaxError(e, parser.token);
    } catch (TokenMgrError e) {
      throw lexicalError(e, sql);
    } catch (CalciteContextException e) {
      throw StatementException.of(e);
    } catch (NumberFormatException | ArithmeticException e) {
      throw new StatementException(
          TokenAdjuster.position(parser.token), "This number is out of range");
    }
  }

  private static StatementException syntaxError(ParseException error, Token last) {
    if (error.currentToken == null || error.expectedTokenSequences == null) {
      return new StatementException(
          TokenAdjuster.position(last), String.valueOf(error.getMessage()));
    }
    // The parser stops before a construct whose first tokens fit, so skip those that did.
    int fitting = 0;
    for (int[] sequence : error.expectedTokenSequences) {
      fitting = Math.max(fitting, sequence.length - 1);
    }
    Token before = error.currentToken;
    for (int i = 0; i < fitting && before.next.next != null; i++) {
      before = before.next;
    }
    Token found = before.next;
    StatementException known = UnsupportedForms.at(error.currentToken, found);
    if (known != null) {
      return known;
    }
    Set<String> expected = new TreeSet<>();
    boolean nameFits = false;
    for (int[] sequence : error.expectedTokenSequences) {
      if (sequence.length == fitting + 1) {
        nameFits |= sequence[fitting] == IDENTIFIER;
        expected.add(describe(sequence[fitting]));
      }
    }
    String message = "Syntax error at " + show(found);
    if (before.kind == SEMICOLON) {
      message += "; run one statement at a time";
    } else if (found.kind == GeneratedParserConstants.COMMA && expected.contains("\"]\"")) {
      message = "A list of indexes is not supported; write a[i][j]";
    } else if (found.kind == QUOTE) {
      message = "This string has no closing quote";
    } else if (nameFits
        && TokenAdjuster.isWord(found)
        && found.kind != GeneratedParserConstants.FROM) {
      message += "; if it is meant as a name, write it in backticks";
    } else if (expected.size() <= MAX_EXPECTED_SHOWN) {
      message += "; expected " + String.join(" or ", expected);
    }
    return new StatementException(TokenAdjuster.position(found), message);
  }

  private static String describe(int kind) {
    String image = GeneratedParserConstants.tokenImage[kind];
    if (kind == EOF) {
      return "the end of the statement";
    }
    if (image.endsWith("IDENTIFIER>")) {
      return "a name";
    }
    if (image.contains("STRING")) {
      return "a string";
    }
    if (image.endsWith("LITERAL>")) {
      return "a number";
    }
    return image.equals("<DURATION>") ? "a duration such as 5s" : image.replace("_BEFORE_JOIN", "");
  }

  /** Returns a token as a message quotes it. */
  public static String show(Token token) {
    if (token.kind == EOF) {
      return "the end of the statement";
    }
    String text = token.image;
    return '"'
        + (text.length() > MAX_TOKEN_SHOWN ? text.substring(0, MAX_TOKEN_SHOWN) + "..." : text)
        + '"';
  }

  static StatementException lexicalError(TokenMgrError error, String sql) {
    Matcher place = LEXICAL_ERROR.matcher(String.valueOf(error.getMessage()));
    if (!place.find()) {
      return new StatementException(SqlParserPos.ZERO, "The statement cannot be read as SQL");
    }
    int line = Integer.parseInt(place.group(1));
    int column = Integer.parseInt(place.group(2));
    String text = sql.lines().skip(Math.max(0, line - 1)).findFirst().orElse("");
    boolean atEnd = column < 1 || column > text.length();
    if (!atEnd && text.substring(column - 1).matches("##?[0-9a-z].*")) {
      return new StatementException(
          new SqlParserPos(line, column),
          "Geohashes are not supported; a name with # needs backticks");
    }
    return new StatementException(
        new SqlParserPos(line, Math.max(1, column)),
        atEnd
            ? "A quote or a comment is not closed"
            : "Unexpected character \""
                + Character.toString(text.codePointAt(column - 1))
                + "\"; a name with such a character needs backticks");
  }
}
