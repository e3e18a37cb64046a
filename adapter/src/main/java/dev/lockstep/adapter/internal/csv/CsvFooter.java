package dev.lockstep.adapter.internal.csv;

import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.TextBlock;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Finds a last line that is not data: a row of totals, a count of rows or a code fence. */
final class CsvFooter {
  private static final Pattern CLOSING = Pattern.compile("```|\\x1a|\\(\\d+ rows?( affected)?\\)");
  private static final Pattern TOTAL =
      Pattern.compile("(?iu)((grand )?totals?|sum|summe|gesamt|totale|totaal|итого|合计|合計):?");

  private static final int LONGEST_WORD = 40;
  private static final CharMatcher FIRST_LETTERS = CharMatcher.anyOf("`\u001a(gtsи合");

  private CsvFooter() {}

  static boolean mayBeFooter(String cell) {
    return !cell.isEmpty()
        && cell.length() <= LONGEST_WORD
        && FIRST_LETTERS.matches(Character.toLowerCase(cell.charAt(0)))
        && (CLOSING.matcher(cell).matches() || TOTAL.matcher(cell).matches());
  }

  /** Returns the last block of a file without its footer. */
  static TextBlock remove(TextBlock block, CsvLayout layout, FileOptions options) {
    int start =
        new CsvScanner(layout.syntax(), block, 0).skipAll(options.flag("ignore_errors", false));
    if (start < 0) {
      return block;
    }
    SampleLine last = SampleLine.read(block, start, 1, layout.syntax(), options).get(0);
    // Quotes are how a writer says that such a word is a value.
    List<String> cells = last.filled();
    boolean marked =
        IntStream.range(0, last.width())
            .anyMatch(
                cell ->
                    mayBeFooter(last.cell(cell))
                        && layout.quoting().isMarkedAsText(block.bytes(), last.bounds()[2 * cell]));
    boolean closing = cells.size() == 1 && CLOSING.matcher(cells.get(0)).matches();
    // "Total" alone may be a value; the missing time shows that the row is not one of the series.
    boolean totals =
        layout.hasTimes()
            && !last.shapes().contains(Shape.TIME)
            && cells.stream().anyMatch(cell -> TOTAL.matcher(cell).matches());
    return options.flag("footer", (closing || totals) && !(marked && !layout.quotesText()))
        ? new TextBlock(block.bytes(), start, block.offset(), true)
        : block;
  }
}
