package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.AND;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.AS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ASC;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.BY;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.COMMA;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.CONCAT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DECIMAL_NUMERIC_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DESC;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DOUBLE_COLON;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DOUBLE_EQ;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.DURATION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ELSE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.END;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EQ;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EXPLAIN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.FROM;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.GE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.GROUP;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.GT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.HAVING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LIMIT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.MINUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NE2;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.NOT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.OFFSET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.OR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ORDER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.PERCENT_REMAINDER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.PLUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RANGE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SELECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SEMICOLON;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SLASH;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.STAR;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SUMMARIZE_BEFORE_TABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.TABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.THEN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNSIGNED_INTEGER_LITERAL;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.USING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.USING_BEFORE_SAMPLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.VALUES;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.VARIABLE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WHEN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WHERE;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WITH;

import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.Token;
import java.util.Set;
import java.util.function.IntFunction;

/** Settles the words whose meaning takes more to tell than the tokens that may follow a keyword. */
final class ContextualWords {
  /** What can follow a value or an alias, and neither the OFFSET nor the RANGE of a clause. */
  private static final Set<Integer> AFTER_NAME =
      Set.of(
          EOF,
          SEMICOLON,
          COMMA,
          RPAREN,
          AS,
          WHERE,
          GROUP,
          HAVING,
          ORDER,
          LIMIT,
          UNION,
          ASC,
          DESC,
          AND,
          OR,
          NOT,
          IN,
          IS,
          THEN,
          ELSE,
          END,
          WHEN,
          EQ,
          DOUBLE_EQ,
          NE,
          NE2,
          LT,
          LE,
          GT,
          GE,
          STAR,
          SLASH,
          PERCENT_REMAINDER,
          CONCAT,
          DOUBLE_COLON);

  /** What can stand before a value, and before no clause. */
  private static final Set<Integer> BEFORE_VALUE =
      Set.of(SELECT, COMMA, WHERE, BY, AND, OR, WHEN, THEN, ELSE, PLUS, MINUS, EQ, LT, LE, GT, GE);

  private static final Set<Integer> STARTS_AMOUNT =
      Set.of(DURATION, UNSIGNED_INTEGER_LITERAL, DECIMAL_NUMERIC_LITERAL, MINUS, PLUS, VARIABLE);

  private static final Set<Integer> STARTS_SOURCE =
      Set.of(IDENTIFIER, QUOTED_STRING, SELECT, FROM, WITH, VALUES, TABLE);

  private ContextualWords() {}

  /**
   * Returns the kind of a word, or -1 if it is none of these.
   *
   * @param ahead gives the word as number 0, and the tokens after it
   */
  static int kindOf(int previous, IntFunction<Token> ahead) {
    Token word = ahead.apply(0);
    Token next = ahead.apply(1);
    if (word.kind == OFFSET || word.kind == RANGE) {
      boolean isName =
          AFTER_NAME.contains(next.kind)
              || (BEFORE_VALUE.contains(previous) && next.kind != LPAREN)
              || (word.kind == OFFSET && (previous == LPAREN || previous == AS))
              || (next.kind == FROM && !STARTS_AMOUNT.contains(ahead.apply(2).kind));
      return isName ? IDENTIFIER : -1;
    }
    if (word.kind == USING && next.image.equalsIgnoreCase("SAMPLE")) {
      return USING_BEFORE_SAMPLE;
    }
    if (word.kind == IDENTIFIER && word.image.equalsIgnoreCase("SUMMARIZE")) {
      boolean hasSource =
          STARTS_SOURCE.contains(next.kind)
              || GeneratedParser.isNonReserved(next.kind)
              || next.image.matches("[\"`].*")
              || (next.kind == LPAREN && ahead.apply(2).kind == SELECT);
      boolean startsQuery = previous == EOF || previous == LPAREN || previous == EXPLAIN;
      return hasSource && startsQuery ? SUMMARIZE_BEFORE_TABLE : -1;
    }
    return -1;
  }
}
