package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.text.TimeNames;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Tells a first column that has no heading, as R and pandas can write it, from rows that are
 * broken.
 */
final class RowNames {
  private RowNames() {}

  /** Returns whether each row has one cell more than the header, and that cell names the row. */
  static boolean areIn(SampleLine header, List<SampleLine> rows, CsvSyntax syntax) {
    if (rows.isEmpty()
        || header.typedCells() > 0
        || rows.stream().anyMatch(row -> row.width() != header.width() + 1)
        || rows.stream().allMatch(row -> row.usedWidth() < row.width())) {
      return false;
    }
    List<String> names = rows.stream().map(row -> row.cell(0)).toList();
    if (header.isAllQuoted(syntax)
        && rows.stream().allMatch(row -> syntax.quoting().isQuoted(row.bytes(), row.bounds()[0]))) {
      return Set.copyOf(names).size() == names.size();
    }
    if (rows.stream().allMatch(row -> row.timeCell() == 0)) {
      return header.filled().stream()
          .noneMatch(name -> TimeNames.allowsTime(name) || TimeNames.suggestsDate(name));
    }
    // Under one name, 1,5 and 2,5 are more likely numbers with a decimal comma.
    int first = names.get(0).equals("0") ? 0 : 1;
    return header.width() > 1
        && rows.size() > 1
        && IntStream.range(0, names.size())
            .allMatch(row -> names.get(row).equals(String.valueOf(first + row)));
  }
}
