package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Fits a user's SELECT, as it would be typed into the database's own shell, for use as a subquery.
 * It knows just enough of each product's SQL to tell code from quotes and comments.
 */
enum QueryText {
  STANDARD("--", false, ""),
  SQLITE("--", false, "|\\[[^]]*+]"),
  DUCKDB("--", true, "|" + Quotes.ESCAPED + "|" + Quotes.DOLLARS),
  POSTGRES("--", true, "|" + Quotes.ESCAPED + "|" + Quotes.DOLLARS),
  MYSQL("#|--(?!\\S)", false, "|'(?:[^'\\\\]++|\\\\.)*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"");

  private static final class Quotes {
    static final String ESCAPED = "[eE]'(?:[^'\\\\]++|\\\\.|'')*+'";
    static final String DOLLARS = "(?<tag>\\$(?:[\\p{L}_][\\p{L}\\d_]*+)?\\$).*?\\k<tag>";
  }

  private final Pattern token;
  private final boolean nestsComments;

  /** Takes patterns for the start of a line's comment, and for quotes beyond the usual three. */
  QueryText(String lineComment, boolean nestsComments, String quotes) {
    this.nestsComments = nestsComments;
    this.token =
        Pattern.compile(
            "(?<blank>\\s++|(?:"
                + lineComment
                + ")[^\\r\\n]*+)"
                + quotes
                + "|'[^']*+'|\"[^\"]*+\"|`[^`]*+`|[\\p{L}_][\\p{L}\\d_$]*+|\\?\\??|.",
            Pattern.DOTALL);
  }

  /** Returns the query without its closing semicolons, and with any last comment ended. */
  String embed(String query) {
    StringBuilder text = new StringBuilder();
    Matcher matcher = token.matcher(query);
    int firstClosingSemicolon = -1;
    int position = 0;
    while (position < query.length()) {
      int end = endOfBlockComment(query, position);
      boolean isBlank = end > position;
      if (!isBlank && matcher.find(position)) {
        end = matcher.end();
        isBlank = matcher.group("blank") != null;
      }
      String piece = query.substring(position, end);
      if (piece.equals(";")) {
        firstClosingSemicolon = firstClosingSemicolon < 0 ? text.length() : firstClosingSemicolon;
      } else if (!isBlank) {
        firstClosingSemicolon = -1;
      }
      text.append(piece.equals("?") ? questionMark() : piece);
      position = end;
    }
    return text.substring(0, firstClosingSemicolon < 0 ? text.length() : firstClosingSemicolon)
        + "\n";
  }

  private String questionMark() {
    return switch (this) {
      // It is part of an operator, which the driver must not take for a parameter.
      case POSTGRES -> "??";
      // The quotes of an unknown product are unknown, so this may be inside one.
      case STANDARD -> "?";
      case SQLITE, DUCKDB, MYSQL ->
          throw new LockstepException(
              Code.INVALID_VALUE,
              "The query of a jdbc table has a parameter, ?, but nothing gives it a value; write"
                  + " the value in its place");
    };
  }

  /** Returns where the comment that starts at a position ends, or that position if none does. */
  private int endOfBlockComment(String query, int start) {
    int depth = 0;
    int position = start;
    do {
      if (query.startsWith("/*", position) && (depth == 0 || nestsComments)) {
        depth++;
        position += 2;
      } else if (depth > 0 && query.startsWith("*/", position)) {
        depth--;
        position += 2;
      } else if (depth > 0) {
        position++;
      }
    } while (depth > 0 && position < query.length());
    return position;
  }
}
