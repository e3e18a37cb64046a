package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ARRAY;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.AS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.CAST;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.CONCAT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.CURRENT_SCHEMA;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.CURRENT_USER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DAY;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DAYS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DOT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DOUBLE_COLON;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DURATION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EXCEPT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.FROM;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HOOK;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HOUR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HOURS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ILIKE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.INTERSECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.INTERVAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LBRACKET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LIKE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MINUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MINUTE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MINUTES;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MONTH;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MONTHS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NEGATE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NOT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUARTER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUARTERS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RBRACKET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SECOND;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SECONDS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SELECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.STAR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.TILDE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.TO;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNNEST;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNSIGNED_INTEGER_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.USER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.VALUES;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WEEK;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WEEKS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WHERE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.YEAR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.YEARS;

import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;

/**
 * Turns spellings that only PostgreSQL has into tokens that the grammar knows. None of them would
 * parse as it stands, so they work in every dialect.
 */
final class PostgresTokens {
  private static final Set<String> CODE_POINT_ORDERS =
      Set.of("default", "\"default\"", "\"c\"", "\"posix\"");
  private static final Set<Integer> INTERVAL_FIELDS =
      Set.of(
          YEAR, YEARS, QUARTER, QUARTERS, MONTH, MONTHS, WEEK, WEEKS, DAY, DAYS, HOUR, HOURS,
          MINUTE, MINUTES, SECOND, SECONDS);
  private static final int MOST_SIGNS = 4;

  private final List<Token> ahead;
  private final IntFunction<Token> peek;

  /** For each depth of parentheses, whether it is within a select list. */
  private final BitSet inSelectList = new BitSet();

  /** For each depth, whether a SELECT of that very depth has had no FROM so far. */
  private final BitSet lacksFrom = new BitSet();

  private int depth;

  /** Takes the tokens that have been read but not parsed, and a way to read up to one of them. */
  PostgresTokens(List<Token> ahead, IntFunction<Token> peek) {
    this.ahead = ahead;
    this.peek = peek;
  }

  /** Rewrites the tokens that come next, if they are such a spelling. */
  void adjust(int previous) {
    if (is(0, "COLLATE")) {
      dropCollation();
    }
    if (is(0, "OPERATOR") && kind(1) == LPAREN && is(2, "pg_catalog") && kind(3) == DOT) {
      unwrapOperator();
    }
    if ((is(0, "pg_catalog") || is(0, "information_schema"))
        && kind(1) == DOT
        && (previous == DOUBLE_COLON || previous == AS || kind(3) == LPAREN)) {
      drop(0, 2);
    }
    switch (kind(0)) {
      case TILDE -> readPatternOperator(0);
      case NEGATE -> readPatternOperator(1);
      case LBRACKET -> {
        if (kind(1) == RBRACKET && previous != ARRAY) {
          replace(0, 2, token(ARRAY, "ARRAY"));
        }
      }
      case QUOTED_STRING, HOOK -> readIntervalCast();
      case INTERVAL -> {
        if (kind(1) == QUOTED_STRING && !INTERVAL_FIELDS.contains(kind(2))) {
          readInterval(1, 2);
        }
      }
      case CAST -> {
        if (kind(2) == QUOTED_STRING && kind(3) == AS && kind(4) == INTERVAL && kind(5) == RPAREN) {
          readInterval(2, 6);
        }
      }
      case CURRENT_SCHEMA, CURRENT_USER, USER -> {
        if (kind(1) == LPAREN && kind(2) == RPAREN) {
          drop(1, 3);
        }
      }
      default -> {}
    }
    if (previous != DOT) {
      followClauses();
    }
  }

  private int kind(int index) {
    return peek.apply(index).kind;
  }

  private boolean is(int index, String word) {
    return peek.apply(index).image.equalsIgnoreCase(word);
  }

  private void drop(int from, int to) {
    ahead.subList(from, to).clear();
  }

  private Token token(int kind, String image) {
    return TokenAdjuster.at(peek.apply(0), kind, image);
  }

  private void replace(int from, int to, Token... tokens) {
    drop(from, to);
    ahead.addAll(from, List.of(tokens));
  }

  /** Text is always in the order of its code points, so asking for that says nothing. */
  private void dropCollation() {
    int name = is(1, "pg_catalog") && kind(2) == DOT ? 3 : 1;
    if (CODE_POINT_ORDERS.contains(peek.apply(name).image.toLowerCase(Locale.ROOT))) {
      drop(0, name + 1);
    }
  }

  /** Reads {@code OPERATOR(pg_catalog.=)} as {@code =}. */
  private void unwrapOperator() {
    int first = 4;
    for (int end = first + 1; end <= first + MOST_SIGNS; end++) {
      if (kind(end) == RPAREN) {
        drop(end, end + 1);
        drop(0, first);
        return;
      }
    }
  }

  /** Reads {@code ~~}, which is LIKE, and the {@code *} that makes it or {@code ~} ignore case. */
  private void readPatternOperator(int tilde) {
    if (kind(tilde) != TILDE) {
      return;
    }
    boolean like = kind(tilde + 1) == TILDE;
    int end = tilde + (like ? 2 : 1);
    boolean anyCase = kind(end) == STAR;
    if (like) {
      Token word = anyCase ? token(ILIKE, "ILIKE") : token(LIKE, "LIKE");
      Token not = token(NOT, "NOT");
      replace(
          0, end + (anyCase ? 1 : 0), tilde == 0 ? new Token[] {word} : new Token[] {not, word});
    } else if (anyCase) {
      replace(end, end + 1, token(QUOTED_STRING, "'(?iu)'"), token(CONCAT, "||"));
    }
  }

  /** Reads {@code '5 min'::interval}, and the same of a parameter. */
  private void readIntervalCast() {
    if (kind(1) != DOUBLE_COLON || kind(2) != INTERVAL) {
      return;
    }
    if (kind(0) == QUOTED_STRING) {
      readInterval(0, 3);
      return;
    }
    replace(
        0,
        3,
        token(CAST, "CAST"),
        token(LPAREN, "("),
        peek.apply(0),
        token(AS, "AS"),
        token(INTERVAL, "INTERVAL"),
        token(DAY, "DAY"),
        token(TO, "TO"),
        token(SECOND, "SECOND"),
        token(LPAREN, "("),
        token(UNSIGNED_INTEGER_LITERAL, "6"),
        token(RPAREN, ")"),
        token(RPAREN, ")"));
  }

  /** Replaces some tokens by the duration that a string among them spells. */
  private void readInterval(int string, int count) {
    Token written = peek.apply(string);
    IntervalText interval =
        IntervalText.parse(written.image.substring(1, written.image.length() - 1));
    if (interval == null) {
      throw new StatementException(
          TokenAdjuster.position(written),
          "This is no interval; write one such as '5 minutes' or '1 day 02:00:00'");
    }
    String text = interval.toLiteral(TokenAdjuster.position(written)).spelling();
    if (text.startsWith("-")) {
      replace(
          0,
          count,
          token(LPAREN, "("),
          token(MINUS, "-"),
          token(DURATION, text.substring(1)),
          token(RPAREN, ")"));
    } else {
      replace(0, count, token(DURATION, text));
    }
  }

  /** The grammar knows UNNEST only in FROM, and WHERE only after FROM. */
  private void followClauses() {
    if (kind(0) == WHERE && lacksFrom.get(depth)) {
      replace(
          0,
          0,
          token(FROM, "FROM"),
          token(LPAREN, "("),
          token(VALUES, "VALUES"),
          token(UNSIGNED_INTEGER_LITERAL, "0"),
          token(RPAREN, ")"));
    }
    switch (kind(0)) {
      case SELECT, FROM, UNION, INTERSECT, EXCEPT -> {
        inSelectList.set(depth, kind(0) == SELECT);
        lacksFrom.set(depth, kind(0) == SELECT);
      }
      case LPAREN -> {
        inSelectList.set(++depth, inSelectList.get(depth - 1));
        lacksFrom.clear(depth);
      }
      case RPAREN -> depth = Math.max(0, depth - 1);
      case UNNEST -> peek.apply(0).kind = inSelectList.get(depth) ? IDENTIFIER : UNNEST;
      default -> {}
    }
  }
}
