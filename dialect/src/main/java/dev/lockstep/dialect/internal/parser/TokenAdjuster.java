package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.Dialect.Switch.DOUBLE_QUOTED_STRINGS;
import static dev.lockstep.dialect.internal.Dialect.Switch.UNQUOTED_DATES;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParserTokenManager;
import dev.lockstep.dialect.internal.parser.generated.SimpleCharStream;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.sql.parser.SqlParserPos;

/**
 * Adjusts tokens on their way to the parser, so that one grammar serves every dialect: it settles
 * what quotes mean, and makes a word a keyword only where it cannot be a name.
 */
public final class TokenAdjuster extends GeneratedParserTokenManager {
  /** Deeper nesting would overflow the stack in the parser or later. */
  static final int MAX_NESTING = 200;

  private static final Pattern SPELLED_INTERVAL = Pattern.compile("\\d[\\w.]*[A-Za-z]");

  private static final Pattern FRACTION_UNIT = Pattern.compile("(?i)(milli|micro|nano)seconds?");
  private static final Pattern COUNT_OF_UNITS = Pattern.compile("'?\\d+(\\.\\d+)?'?");
  private static final Pattern STRAY_UNDERSCORE = Pattern.compile("(?<!\\d)_|_(?!\\d)");
  private static final Pattern DIVISOR =
      Pattern.compile("//[ \\t]*[-+]?(?>\\.?\\d[\\d_.]*([eE][-+]?\\d+)?)(?!\\p{L})");
  private static final Pattern END_OF_ITEM = Pattern.compile("(?i)\\s*(\\)*\\s*([,;]|$)|AS\\s)");

  /** After these, {@code interval(a, b)} is a period and not TDengine's window. */
  private static final Set<Integer> BEFORE_PERIOD = Set.of(IN, LPAREN, ASSIGN, SELECT, COMMA);

  private final Language language;
  private final Runnable checkpoint;
  private final JdbcEscapes escapes = new JdbcEscapes(super::getNextToken);
  private final List<Token> ahead = new ArrayList<>();
  private final PostgresTokens postgres = new PostgresTokens(ahead, this::peek);
  private int previous = EOF;
  private int beforePrevious = EOF;
  private int nesting;

  /** The lexer's latest token that was no comment. */
  private Token lastRead = new Token();

  /** Whether that stands where any word names a column or a type. */
  private boolean lastReadIsName;

  TokenAdjuster(String sql, Language language, Runnable checkpoint) {
    super(stream(sql));
    this.checkpoint = checkpoint;
    this.language = language;
    // Of Calcite's lexical states, only BigQuery's knows backslashes and double-quoted strings.
    SwitchTo(language.has(DOUBLE_QUOTED_STRINGS) ? BQID : DQID);
  }

  private static SimpleCharStream stream(String sql) {
    return new SimpleCharStream(new StringReader(sql), 1, 1, sql.length() + 2) {
      {
        setTabSize(1);
      }
    };
  }

  public static SqlParserPos position(Token token) {
    return new SqlParserPos(token.beginLine, token.beginColumn, token.endLine, token.endColumn);
  }

  /** Returns whether a token is one of the grammar's words rather than a plain name. */
  public static boolean isWord(Token token) {
    return token.kind != IDENTIFIER
        && !token.image.isEmpty()
        && token.image.chars().allMatch(c -> c < 128 && (Character.isLetterOrDigit(c) || c == '_'))
        && Character.isLetter(token.image.charAt(0));
  }

  @Override
  public Token getNextToken() {
    checkpoint.run();
    if (peek(0).kind == FROM
        && (previous == EOF || (previous == LPAREN && beforePrevious != TRIM))) {
      ahead.addAll(0, List.of(at(peek(0), SELECT, "SELECT"), at(peek(0), STAR, "*")));
    }
    if (peek(0).kind == INTERVAL
        && peek(1).image.matches("\\d+|'\\d+'")
        && peek(2).image.matches("(?i)(milli|micro|nano)seconds?")) {
      // Calcite's intervals have no unit below a second.
      String count = ahead.remove(1).image.replace("'", "");
      String unit = ahead.remove(1).image.toLowerCase(Locale.ROOT);
      ahead.set(0, at(peek(0), DURATION, count + unit));
    }
    if (peek(0).kind == INTERVAL && peek(1).kind == QUOTED_STRING) {
      readSpelledInterval();
    }
    readFunctionSpellings();
    postgres.adjust(previous);
    Token token = peek(0);
    if (token.kind == IDENTIFIER || isWord(token)) {
      token.kind = kindOfWord(token);
    }
    ahead.remove(0);
    nesting += token.kind == LPAREN ? 1 : token.kind == RPAREN ? -1 : 0;
    if (nesting > MAX_NESTING) {
      throw new StatementException(
          position(token), "Parentheses may be nested at most " + MAX_NESTING + " deep");
    }
    beforePrevious = previous;
    previous = token.kind;
    return token;
  }

  /** Makes a duration of {@code INTERVAL '5 minutes'}, which has its unit inside the quotes. */
  private void readSpelledInterval() {
    String text = peek(1).image.substring(1, peek(1).image.length() - 1).replace(" ", "");
    if (SPELLED_INTERVAL.matcher(text).matches() && !text.endsWith("ago")) {
      ahead.remove(1);
      ahead.set(0, at(peek(0), DURATION, text));
    }
  }

  /** Reads other systems' spellings of a literal, an operator and a function as the grammar's. */
  private void readFunctionSpellings() {
    if (peek(0).image.equalsIgnoreCase("TIMESTAMPTZ") && peek(1).kind == QUOTED_STRING) {
      Token word = ahead.remove(0);
      ahead.addAll(
          0,
          List.of(
              at(word, TIMESTAMP, "TIMESTAMP"),
              at(word, WITH, "WITH"),
              at(word, TIME, "TIME"),
              at(word, ZONE, "ZONE")));
    }

    Token word = peek(0);
    if (word.kind == DURATION && word.image.matches("\\d+[lL]")) {
      String digits = word.image.substring(0, word.image.length() - 1);
      ahead.remove(0);
      ahead.addAll(
          0,
          List.of(
              at(word, CAST, "CAST"),
              at(word, LPAREN, "("),
              at(word, UNSIGNED_INTEGER_LITERAL, digits),
              at(word, AS, "AS"),
              at(word, BIGINT, "BIGINT"),
              at(word, RPAREN, ")")));
    } else if (word.image.equalsIgnoreCase("REGEXP")
        && (peek(1).kind == QUOTED_STRING || peek(1).kind == HOOK)) {
      word.kind = RLIKE;
    } else if (word.kind == LAMBDA && peek(1).kind == GT && peek(2).kind == QUOTED_STRING) {
      // Our arrow gives text already, as PostgreSQL's longer one does.
      ahead.remove(1);
      word.kind = FIELD_ARROW;
    } else if (word.kind == LAMBDA && peek(1).kind == QUOTED_STRING) {
      // Only a later argument can be a lambda, and none gives a constant.
      int after = peek(2).kind;
      boolean isLambda =
          beforePrevious == COMMA && after != COMMA && after != RPAREN && after != DOUBLE_COLON;
      word.kind = isLambda ? LAMBDA : FIELD_ARROW;
    } else if (word.kind == INTERVAL
        && FRACTION_UNIT.matcher(peek(2).image).matches()
        && COUNT_OF_UNITS.matcher(peek(1).image).matches()) {
      // Calcite's grammar has no unit below the second.
      String duration = peek(1).image.replace("'", "") + peek(2).image;
      ahead.subList(1, 3).clear();
      ahead.set(0, at(word, DURATION, duration));
    } else if (word.kind == INTERVAL
        && peek(1).kind == LPAREN
        && BEFORE_PERIOD.contains(previous)
        && hasComma(2)) {
      word.kind = IDENTIFIER;
    } else if (word.kind == POSITION && peek(1).kind == LPAREN && hasComma(2)) {
      ahead.set(0, at(word, IDENTIFIER, "STRPOS"));
    }
  }

  /**
   * Returns whether a comma stands between some token ahead and the parenthesis that closes round
   * it.
   */
  private boolean hasComma(int from) {
    for (int i = from, depth = 0; depth >= 0 && peek(i).kind != EOF; i++) {
      int kind = peek(i).kind;
      if (kind == COMMA && depth == 0) {
        return true;
      }
      depth += kind == LPAREN || kind == LBRACKET ? 1 : kind == RPAREN || kind == RBRACKET ? -1 : 0;
    }
    return false;
  }

  private int kindOfWord(Token word) {
    int next = peek(1).kind;
    if (previous == DOT || next == DOT || next == NAMED_ARGUMENT_ASSIGNMENT) {
      return IDENTIFIER;
    }
    if (previous == AS && (next == COMMA || next == FROM)) {
      return IDENTIFIER;
    }
    if ((word.kind == DATE_DIFF || word.kind == DATE_TRUNC)
        && next == LPAREN
        && peek(2).image.matches("'[a-zA-Z]+'")) {
      // Calcite's grammar knows only BigQuery's functions of these names, which have their unit
      // last.
      return IDENTIFIER;
    }
    int settled = ContextualWords.kindOf(previous, this::peek);
    if (settled >= 0) {
      return settled;
    }
    boolean namesTable = previous == AS || previous == FROM || previous == JOIN;
    if (next == JOIN && word.kind == WINDOW) {
      return WINDOW_BEFORE_JOIN;
    }
    if (next == JOIN && !namesTable && word.image.equalsIgnoreCase("LT")) {
      return LT_BEFORE_JOIN;
    }
    if (word.image.equalsIgnoreCase("LATEST")
        && (next == BY || (next == ON && startsPartition()))) {
      return LATEST_BEFORE_KEYS;
    }
    int[][] contexts = GeneratedParser.contextsOf(word.kind);
    if (contexts == null) {
      return word.kind;
    }
    for (int[] context : contexts) {
      if (follows(context) && !(namesTable && next == JOIN)) {
        return word.kind;
      }
    }
    return IDENTIFIER;
  }

  /** Tells {@code LATEST ON time PARTITION BY} from a joined table that is named latest. */
  private boolean startsPartition() {
    return peek(peek(3).kind == DOT ? 5 : 3).kind == PARTITION;
  }

  private boolean follows(int[] kinds) {
    for (int i = 0; i < kinds.length; i++) {
      if (peek(i + 1).kind != kinds[i]) {
        return false;
      }
    }
    return true;
  }

  private Token peek(int index) {
    while (ahead.size() <= index) {
      read();
    }
    return ahead.get(index);
  }

  private void read() {
    Token token = escapes.next();
    if (token.kind == DOUBLE_SLASH && language.dialect().commentsWithSlashes() && !divides(token)) {
      return;
    }
    lastReadIsName = lastRead.kind == DOT || lastRead.kind == DOUBLE_COLON;
    lastRead = token;
    switch (token.kind) {
      case DOUBLE_SLASH -> {
        input_stream.backup(token.image.length() - 2);
        token.endColumn = token.beginColumn + 1;
        ahead.add(at(token, DOUBLE_SLASH, "//"));
      }
      case GROUPED_NUMBER -> readGroupedNumber(token);
      case BIG_QUERY_QUOTED_STRING, BIG_QUERY_DOUBLE_QUOTED_STRING -> readEscapedString(token);
      case BARE_TIMESTAMP -> ahead.add(string(token, token.image));
      case BARE_DATE -> readBareDate(token);
      case WIDE_LPAREN -> ahead.add(at(token, LPAREN, "("));
      case WIDE_RPAREN -> ahead.add(at(token, RPAREN, ")"));
      case WIDE_COMMA -> ahead.add(at(token, COMMA, ","));
      default -> ahead.add(token);
    }
  }

  /**
   * Returns whether {@code //} and the rest of its line divide by a number rather than comment. At
   * the start of a line, where comments are usual, no prose may follow the number.
   */
  private boolean divides(Token slashes) {
    Matcher divisor = DIVISOR.matcher(slashes.image);
    return divisor.lookingAt()
        && endsOperand(lastRead)
        && (lastRead.endLine == slashes.beginLine
            || END_OF_ITEM.matcher(slashes.image.substring(divisor.end())).lookingAt());
  }

  private boolean endsOperand(Token token) {
    return switch (token.kind) {
      case EOF -> false;
      case IDENTIFIER,
          QUOTED_IDENTIFIER,
          BACK_QUOTED_IDENTIFIER,
          BIG_QUERY_BACK_QUOTED_IDENTIFIER,
          UNSIGNED_INTEGER_LITERAL,
          DECIMAL_NUMERIC_LITERAL,
          APPROX_NUMERIC_LITERAL,
          GROUPED_NUMBER,
          DURATION,
          RPAREN,
          WIDE_RPAREN,
          RBRACKET,
          HOOK,
          END,
          NULL ->
          true;
      default ->
          isWord(token)
              && (GeneratedParser.isNonReserved(token.kind)
                  || GeneratedParser.contextsOf(token.kind) != null
                  || lastReadIsName);
    };
  }

  /** Reads {@code 3_600} and its like. */
  private void readGroupedNumber(Token token) {
    if (STRAY_UNDERSCORE.matcher(token.image).find()) {
      throw new StatementException(
          position(token), "In a number, _ must stand between two digits, as in 1_000");
    }
    String plain = token.image.replace("_", "");
    int kind;
    if (plain.matches("[\\d.]+")) {
      kind = plain.contains(".") ? DECIMAL_NUMERIC_LITERAL : UNSIGNED_INTEGER_LITERAL;
    } else {
      kind = plain.matches("[\\d.]+[eE][-+]?\\d+") ? APPROX_NUMERIC_LITERAL : DURATION;
    }
    ahead.add(at(token, kind, plain));
  }

  private void readBareDate(Token token) {
    if (language.has(UNQUOTED_DATES)) {
      ahead.add(string(token, token.image));
      return;
    }
    for (String part : token.image.split("(?<=-)|(?=-)", -1)) {
      ahead.add(at(token, part.equals("-") ? MINUS : UNSIGNED_INTEGER_LITERAL, part));
    }
  }

  private void readEscapedString(Token token) {
    char quote = token.image.charAt(0);
    StringBuilder text = new StringBuilder();
    for (int i = 1; i < token.image.length() - 1; i++) {
      char c = token.image.charAt(i);
      boolean doubled = c == quote;
      if (c == '\\' || doubled) {
        char escaped = token.image.charAt(++i);
        text.append(
            switch (escaped) {
              case 'n' -> "\n";
              case 'r' -> "\r";
              case 't' -> "\t";
              case '%', '_' -> "\\" + escaped;
              default -> String.valueOf(escaped);
            });
      } else {
        text.append(c);
      }
    }
    ahead.add(string(token, text.toString()));
  }

  private static Token string(Token place, String text) {
    return at(place, QUOTED_STRING, "'" + text.replace("'", "''") + "'");
  }

  static Token at(Token place, int kind, String image) {
    Token token = new Token();
    token.kind = kind;
    token.image = image;
    token.beginLine = place.beginLine;
    token.beginColumn = place.beginColumn;
    token.endLine = place.endLine;
    token.endColumn = place.endColumn;
    return token;
  }
}
