package dev.lockstep.cli.internal.shell;

import dev.lockstep.dialect.internal.Dialect;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Cuts text into statements at the semicolons outside quotes and comments, as it arrives. */
final class ScriptReader {
  private static final int END = -1;
  private static final Pattern ESCAPED_STRING = Pattern.compile("[^\\p{L}\\d_]?[eE]'");
  private static final char BYTE_ORDER_MARK = 0xfeff;

  private final PushbackReader input;
  private final Supplier<Dialect> dialect;
  private final StringBuilder text = new StringBuilder();
  private int line = 1;
  private int column = 1;

  /**
   * A statement without its semicolon, or a line that starts with a dot, and where it starts.
   *
   * @param complete false if the text ended before the statement's semicolon
   */
  record Piece(String text, int line, int column, boolean complete) {
    boolean isCommand() {
      return text.startsWith(".");
    }
  }

  /** Creates a reader that asks for the dialect as it goes, since a piece may change it. */
  ScriptReader(Reader input, Supplier<Dialect> dialect) {
    this.dialect = dialect;
    this.input = new PushbackReader(input);
  }

  /** Returns the next piece, or null at the end. Comments before a piece are dropped. */
  @Nullable Piece next() throws IOException {
    while (true) {
      text.setLength(0);
      int startLine = line;
      int startColumn = column;
      int first = read();
      if (first == END) {
        return null;
      } else if (first == '.') {
        readThrough("\n");
        return new Piece(text.toString().strip(), startLine, startColumn, true);
      } else if (first == ';' || first == BYTE_ORDER_MARK || Character.isWhitespace(first)) {
        continue;
      }
      String commentEnd = commentEnd(first);
      if (commentEnd == null) {
        boolean complete = readStatement(first);
        text.setLength(text.length() - (complete ? 1 : 0));
        return new Piece(text.toString(), startLine, startColumn, complete);
      } else if (!readThrough(commentEnd) && commentEnd.equals("*/")) {
        return new Piece(text.toString(), startLine, startColumn, false);
      }
    }
  }

  private boolean readStatement(int first) throws IOException {
    for (int next = first; next != END; next = read()) {
      if (next == ';') {
        return true;
      }
      if (next == '\'' || next == '"' || next == '`') {
        readQuoted(
            next, next != '`' && (dialect.get().escapesWithBackslash() || opensEscapedString()));
        continue;
      }
      String closing = commentEnd(next);
      if (closing != null) {
        readThrough(closing);
      }
    }
    return false;
  }

  /** Returns whether the quote just read is that of {@code E'..'}. */
  private boolean opensEscapedString() {
    return ESCAPED_STRING.matcher(text.substring(Math.max(0, text.length() - 3))).matches();
  }

  private void readQuoted(int quote, boolean backslashEscapes) throws IOException {
    for (int next = read(); next != END && next != quote; next = read()) {
      if (next == '\\' && backslashEscapes) {
        read();
      }
    }
  }

  /** If the character just read begins a comment, reads its second one and returns its end. */
  private @Nullable String commentEnd(int first) throws IOException {
    if (first != '-' && first != '/') {
      return null;
    }
    int second = peek();
    if (second != first && !(first == '/' && second == '*')) {
      return null;
    }
    return read() == '*'
        ? "*/"
        : second == '/' && (!dialect.get().commentsWithSlashes() || divides()) ? null : "\n";
  }

  /** Returns whether the two slashes just read stand between an operand and a number. */
  private boolean divides() throws IOException {
    int before = text.length() - 3;
    while (before >= 0 && Character.isWhitespace(text.charAt(before))) {
      before--;
    }
    if (before < 0
        || !(Character.isLetterOrDigit(text.charAt(before))
            || "_)]?\"`".indexOf(text.charAt(before)) >= 0)) {
      return false;
    }
    int slashes = text.length();
    while (peek() != END && " \t+-.0123456789_".indexOf(peek()) >= 0) {
      read();
    }
    String number = text.substring(slashes);
    boolean startsLine = text.indexOf("\n", before) >= 0;
    return number.matches("\\s*[-+]?\\.?\\d.*") && (!startsLine || peek() == ';');
  }

  private int peek() throws IOException {
    int next = input.read();
    if (next != END) {
      input.unread(next);
    }
    return next;
  }

  private boolean readThrough(String closing) throws IOException {
    int from = text.length();
    while (read() != END) {
      if (text.indexOf(closing, Math.max(from, text.length() - closing.length())) >= 0) {
        return true;
      }
    }
    return false;
  }

  private int read() throws IOException {
    int next = input.read();
    if (next != END) {
      text.append((char) next);
      line += next == '\n' ? 1 : 0;
      column = next == '\n' ? 1 : column + (next == BYTE_ORDER_MARK ? 0 : 1);
    }
    return next;
  }
}
