package dev.lockstep.cli.internal.shell;

import com.google.common.base.Throwables;
import dev.lockstep.cli.internal.shell.ScriptReader.Piece;
import dev.lockstep.cli.internal.terminal.DisplayText;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.rel.internal.StatementException;
import java.util.List;

/** Words a statement's failure, with a caret under the place if it has one. */
final class ErrorReport {
  /** How much of a long line is shown on each side of the place. */
  private static final int CONTEXT = 50;

  private ErrorReport() {}

  /** Returns the report; {@code source} names the statement's file, or is empty. */
  static String of(LockstepException failure, Piece statement, String source) {
    String message = String.valueOf(failure.getMessage());
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof StatementException place && place.line() > 0) {
        String prefix = position(place.line(), place.column());
        if (message.startsWith(prefix)) {
          return withCaret(message.substring(prefix.length()), place, statement, source);
        }
      }
    }
    return source.isEmpty()
        ? "Error: " + message
        : "Error in " + source + ", in the statement at line " + statement.line() + ": " + message;
  }

  private static String position(int line, int column) {
    return "Line " + line + ", column " + column + ": ";
  }

  private static String withCaret(
      String cause, StatementException place, Piece statement, String source) {
    String heading =
        (source.isEmpty() ? "Error: " : "Error in " + source + ": ")
            + position(
                statement.line() + place.line() - 1,
                place.column() + (place.line() == 1 ? statement.column() - 1 : 0))
            + cause;
    List<String> lines = statement.text().lines().toList();
    if (place.line() > lines.size()) {
      return heading;
    }
    String line = lines.get(place.line() - 1).replace('\t', ' ');
    int index = Math.max(0, Math.min(place.column() - 1, line.length()));
    int from = line.length() <= 2 * CONTEXT ? 0 : Math.max(0, index - CONTEXT);
    int to = Math.min(line.length(), from + 2 * CONTEXT);
    String before = DisplayText.escape((from > 0 ? "  ..." : "  ") + line.substring(from, index));
    String after = line.substring(index, to) + (to < line.length() ? "..." : "");
    return heading + "\n" + before + after + "\n" + " ".repeat(DisplayText.width(before)) + "^";
  }
}
