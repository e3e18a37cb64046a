package dev.lockstep.dialect.internal.parser;

import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Names the syntax of other systems that we lack, where the parser would only report a word. */
public final class UnsupportedForms {

  /** What to say, by the first two tokens of a form. */
  private static final Map<String, String> MESSAGES =
      Map.of(
          "LATEST ON",
              "LATEST ON is not supported; write LATEST ON time PARTITION BY key, after FROM and WHERE",
          "ROLLUP (", "ROLLUP of aggregates is not supported; aggregate the rows themselves",
          ") VALUES",
              "TEXT(columns) VALUES is not supported; write (VALUES (..), (..)) AS name (columns)");

  private UnsupportedForms() {}

  /**
   * Returns the fault if such a form starts between the last token read and the one that failed.
   */
  public static @Nullable StatementException at(Token last, Token failed) {
    for (Token token = last; token != null && token != failed.next; token = token.next) {
      StatementException fault = startingAt(token);
      if (fault != null) {
        return fault;
      }
    }
    return null;
  }

  private static @Nullable StatementException startingAt(Token first) {
    String form =
        first.next == null ? "" : (first.image + " " + first.next.image).toUpperCase(Locale.ROOT);
    String message = MESSAGES.get(form);
    return message == null ? null : new StatementException(TokenAdjuster.position(first), message);
  }
}
