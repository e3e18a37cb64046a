package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.FileOptions;
import java.util.List;
import java.util.regex.Pattern;

/** Finds a last line that is not data: a row of totals, a count of rows or a code fence. */
final class CsvFooter {
  private static final Pattern CLOSING = Pattern.compile("```|\\x1a|\\(\\d+ rows?( affected)?\\)");
  private static final Pattern TOTAL =
      Pattern.compile("(?iu)((grand )?totals?|sum|summe|gesamt|totale|totaal|итого|合计|合計):?");

  private CsvFooter() {}

  /** Returns the last block of a file without its footer. */
  static TextBlock remove(TextBlock block, CsvLayout layout, FileOptions options) {
    CsvScanner records = block.records(layout.syntax(), 0);
    int start = -1;
    while (records.next() > 0) {
      start = records.recordStart();
    }
    if (start < 0) {
      return block;
    }
    SampleLine last = SampleLine.read(block, start, 1, layout.syntax(), options).get(0);
    List<String> cells = last.filled();
    boolean closing = cells.size() == 1 && CLOSING.matcher(cells.get(0)).matches();
    // "Total" alone may be a value; the missing time shows that the row is not one of the series.
    boolean totals =
        layout.hasTimes()
            && !last.shapes().contains(Shape.TIME)
            && cells.stream().anyMatch(cell -> TOTAL.matcher(cell).matches());
    return options.flag("footer", closing || totals)
        ? new TextBlock(block.bytes(), start, block.offset(), true)
        : block;
  }
}
