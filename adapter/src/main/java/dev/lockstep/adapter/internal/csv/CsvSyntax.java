package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.FileOptions;

/**
 * The characters that give a CSV file its structure. Each is ASCII, or {@link #NONE}.
 *
 * @param escape what makes the next character inside quotes plain text; usually the quote itself
 * @param comment what starts a line that is not data
 * @param trims whether spaces around a value are dropped
 * @param quotesAll whether every field is in quotes, so that they say nothing about its value
 */
record CsvSyntax(
    int delimiter, int quote, int escape, int comment, boolean trims, boolean quotesAll) {
  /** No byte equals this. */
  static final int NONE = 256;

  /** Returns the syntax that the options give, with {@code delimiter} unless they name one. */
  static CsvSyntax of(FileOptions options, int delimiter) {
    int quote = character(options, "quote", '"');
    int chosen = character(options, "delimiter", delimiter);
    if (chosen == NONE || chosen == quote) {
      throw options.invalid("delimiter", "one ASCII character other than the quote");
    }
    return new CsvSyntax(
        chosen,
        quote,
        character(options, "escape", quote),
        character(options, "comment", NONE),
        !options.flag("verbatim", false),
        false);
  }

  CsvSyntax quotingAll() {
    return new CsvSyntax(delimiter, quote, escape, comment, trims, true);
  }

  /** Returns whether the cell that starts at {@code from} was in quotes. */
  boolean isQuoted(byte[] bytes, int from) {
    return from > 0 && bytes[from - 1] == quote;
  }

  /** Returns whether a cell is in quotes that mark it as text, even if it is empty. */
  boolean isMarkedAsText(byte[] bytes, int from) {
    return !quotesAll && isQuoted(bytes, from);
  }

  /** Returns the text for which the inside of a quoted cell stands. */
  String unescape(String inside) {
    if (inside.indexOf(escape) < 0) {
      return inside;
    }
    StringBuilder text = new StringBuilder(inside.length());
    int index = 0;
    while (index < inside.length()) {
      char next = index + 1 < inside.length() ? inside.charAt(index + 1) : 0;
      if (escape != NONE && inside.charAt(index) == escape && (next == quote || next == escape)) {
        index++;
      }
      text.append(inside.charAt(index++));
    }
    return text.toString();
  }

  private static int character(FileOptions options, String name, int otherwise) {
    String given = options.text(name);
    if (given == null) {
      return otherwise;
    }
    String text = given.equals("\\t") ? "\t" : given;
    if (text.isEmpty()) {
      return NONE;
    }
    char first = text.charAt(0);
    if (text.length() > 1 || first > 127 || first == '\n' || first == '\r') {
      throw options.invalid(name, "one ASCII character");
    }
    return first;
  }
}
