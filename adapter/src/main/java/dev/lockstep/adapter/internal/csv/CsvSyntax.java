package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.Quoting;
import java.util.List;

/**
 * What gives a CSV file its structure. Each character is ASCII, or {@link Quoting#NONE}.
 *
 * @param comment what starts a line that is not data
 * @param headings lines of the heading, which are passed over if they come again; one that ends in
 *     the delimiter stands for all that start so
 */
record CsvSyntax(
    int delimiter, Spacing spacing, Quoting quoting, int comment, List<byte[]> headings) {

  /** What spaces do between values. */
  enum Spacing {
    PAD,
    /** Any run of spaces and tabs parts two values. */
    PART,
    /** The same, but not between a date and its time. */
    PART_BUT_IN_TIMES
  }

  /** Returns the syntax that the options give, with {@code delimiter} unless they name one. */
  static CsvSyntax of(FileOptions options, int delimiter) {
    int quote = character(options, "quote", '"');
    int chosen = character(options, "delimiter", delimiter);
    if (chosen == Quoting.NONE || chosen == quote) {
      throw options.invalid("delimiter", "one ASCII character other than the quote");
    }
    Quoting quoting =
        new Quoting(
            quote,
            character(options, "escape", quote),
            !options.flag("verbatim", false),
            options.flag("allow_quoted_nulls", false)
                ? Quoting.Meaning.NOTHING
                : Quoting.Meaning.PRESENT);
    return new CsvSyntax(
        chosen, Spacing.PAD, quoting, character(options, "comment", Quoting.NONE), List.of());
  }

  CsvSyntax with(Spacing other) {
    return new CsvSyntax(delimiter, other, quoting, comment, headings);
  }

  CsvSyntax quotingAll() {
    return new CsvSyntax(delimiter, spacing, quoting.withoutMeaning(), comment, headings);
  }

  CsvSyntax passingOver(List<byte[]> lines) {
    return new CsvSyntax(delimiter, spacing, quoting, comment, lines);
  }

  private static int character(FileOptions options, String name, int otherwise) {
    String given = options.text(name);
    if (given == null) {
      return otherwise;
    }
    String text = given.equals("\\t") ? "\t" : given;
    if (text.isEmpty()) {
      return Quoting.NONE;
    }
    char first = text.charAt(0);
    if (text.length() > 1 || first > 127 || first == '\n' || first == '\r') {
      throw options.invalid(name, "one ASCII character");
    }
    return first;
  }
}
