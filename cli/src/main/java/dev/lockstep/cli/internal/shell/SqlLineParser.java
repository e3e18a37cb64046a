package dev.lockstep.cli.internal.shell;

import dev.lockstep.cli.internal.shell.ScriptReader.Piece;
import dev.lockstep.dialect.internal.Dialect;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;
import org.jline.reader.EOFError;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser.ParseContext;
import org.jline.reader.impl.DefaultParser;

/** Tells the line editor where words are, and whether Enter ends the input or starts a new line. */
final class SqlLineParser extends DefaultParser {
  /** What people type before they know of dot commands. */
  private static final Map<String, DotCommand> BARE_COMMANDS =
      Map.of(
          "help", DotCommand.HELP,
          "quit", DotCommand.QUIT,
          "exit", DotCommand.QUIT,
          "\\q", DotCommand.QUIT);

  private final Supplier<Dialect> dialect;

  SqlLineParser(Supplier<Dialect> dialect) {
    this.dialect = dialect;
    setQuoteChars(new char[0]);
    setEscapeChars(null);
  }

  /** Returns the input, or the dot command that it stands for. */
  static String expand(String input) {
    DotCommand command = BARE_COMMANDS.get(input.replace(";", "").strip().toLowerCase(Locale.ROOT));
    return command == null ? input : command.word();
  }

  @Override
  public ParsedLine parse(String input, int cursor, ParseContext context) {
    if (context == ParseContext.ACCEPT_LINE && !isComplete(expand(input))) {
      throw new EOFError(-1, cursor, "The statement has no semicolon yet");
    }
    return super.parse(input, cursor, context);
  }

  private boolean isComplete(String input) {
    ScriptReader pieces = new ScriptReader(new StringReader(input), dialect);
    try {
      Piece piece = pieces.next();
      while (piece != null && piece.complete()) {
        piece = pieces.next();
      }
      return piece == null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public boolean isDelimiterChar(CharSequence input, int index) {
    char next = input.charAt(index);
    return !Character.isLetterOrDigit(next) && next != '_' && next != '`';
  }
}
