package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.parser.TokenAdjuster;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Locale;
import java.util.function.UnaryOperator;

/**
 * Refuses, from its tokens alone, a query or expression so long that parsing and validating it
 * would take minutes: their time grows with the square of the length of a chain of operators.
 */
final class ComplexityGuard {
  /** The most tokens in a row with no comma, WHEN or SELECT between them. */
  private static final int MAX_EXPRESSION_TOKENS = 8_000;

  private static final int MAX_SELECTS = 1_000;
  private static final int MAX_JOINS = 200;

  private ComplexityGuard() {}

  /**
   * Checks the tokens up to the end, or up to a parenthesis that closes around them.
   *
   * @param endsAtComma whether a comma outside parentheses ends them too
   */
  static void check(Token first, UnaryOperator<Token> next, boolean endsAtComma) {
    Deque<Integer> enclosing = new ArrayDeque<>();
    int length = 0;
    int selects = 0;
    int joins = 0;
    for (Token token = first; !token.image.isEmpty(); token = next.apply(token)) {
      String word = token.image.toUpperCase(Locale.ROOT);
      if (enclosing.isEmpty() && (word.equals(")") || (endsAtComma && word.equals(",")))) {
        return;
      }
      switch (word) {
        case "(" -> enclosing.push(length);
        case ")" -> length = enclosing.pop() + 1;
        case ",", "WHEN", "SELECT" -> length = enclosing.isEmpty() ? 0 : enclosing.peek();
        default -> length++;
      }
      selects += word.equals("SELECT") ? 1 : 0;
      joins += word.equals("JOIN") ? 1 : 0;
      limit(length, MAX_EXPRESSION_TOKENS, "words and signs in one expression", token);
      limit(selects, MAX_SELECTS, "SELECTs", token);
      limit(joins, MAX_JOINS, "joins", token);
    }
  }

  private static void limit(int count, int most, String what, Token token) {
    if (count > most) {
      throw new StatementException(
          TokenAdjuster.position(token), "A statement may have at most " + most + " " + what);
    }
  }
}
