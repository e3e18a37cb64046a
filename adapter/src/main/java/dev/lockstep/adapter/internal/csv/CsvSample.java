package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.CellText;
import dev.lockstep.adapter.internal.text.TextBlock;
import dev.lockstep.adapter.internal.text.TimeNames;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lines at the top of a table, as one syntax cuts them.
 *
 * @param body the index from which on the lines are taken to be data
 * @param width the commonest number of cells in those
 */
record CsvSample(CsvSyntax syntax, List<SampleLine> lines, int body, int width) {
  static final int MOST_LINES = 400;
  private static final int MOST_HEADING_LINES = 8;
  private static final int TAIL_BYTES = 2 << 10;

  /** Excel's way of naming the delimiter. */
  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([!-~\t])\"?[,; ]*\\R?");

  private static final Comparator<CsvSample> BY_MERIT =
      Comparator.comparing((CsvSample sample) -> sample.width() > 1 && sample.isTimed())
          .thenComparingLong(sample -> sample.regularLines().count())
          .thenComparingInt(s -> s.regularLines().mapToInt(SampleLine::typedCells).sum())
          .thenComparingInt(s -> s.lines().isEmpty() ? 0 : s.lines().get(0).width());

  /** Samples the start of a file with the syntax that suits it best. */
  static CsvSample of(TextBlock block, FileOptions options) {
    int start = block.afterByteOrderMark();
    for (int line = options.count("skip", 0, 0); line > 0 && start < block.length(); line--) {
      start = block.lineEnd(start);
    }
    String delimiters = options.has("delimiter") ? "," : ",;\t|";
    Matcher hint = SEP_LINE.matcher(CellText.raw(block.bytes(), start, block.lineEnd(start)));
    if (hint.matches()) {
      delimiters = hint.group(1);
      start = block.lineEnd(start);
    }
    int from = start;
    boolean choosing = delimiters.length() > 1;
    CsvSample best =
        delimiters
            .chars()
            .filter(
                c -> !choosing || c == ',' || CsvScanner.contains(block.bytes(), block.length(), c))
            .mapToObj(delimiter -> of(block, from, CsvSyntax.of(options, delimiter), options))
            .max(BY_MERIT)
            .orElseThrow();
    if (!choosing
        || best.width() > 1
        || best.data().stream().anyMatch(line -> line.typedCells() > 0)) {
      return best;
    }
    return Stream.of(CsvSyntax.Spacing.PART_BUT_IN_TIMES, CsvSyntax.Spacing.PART)
        .map(spacing -> of(block, from, CsvSyntax.of(options, ' ').with(spacing), options))
        .filter(CsvSample::isSpacedTable)
        .max(Comparator.comparingLong(sample -> sample.regularLines().count()))
        .orElse(best);
  }

  private static CsvSample of(TextBlock block, int from, CsvSyntax syntax, FileOptions options) {
    List<SampleLine> lines = SampleLine.read(block, from, MOST_LINES, syntax, options);
    List<Integer> widths = lines.stream().skip(lines.size() / 2).map(SampleLine::width).toList();
    CsvSample sample =
        new CsvSample(syntax, lines, lines.size() / 2, CsvHeading.commonest(widths, 1));
    if (options.has("skip")
        || lines.size() < 3
        || (sample.isTimed()
            && sample.data().stream().allMatch(line -> line.width() == sample.width()))) {
      return sample;
    }
    return Objects.requireNonNullElse(sample.belowHeaderBlock(block, options), sample);
  }

  List<SampleLine> data() {
    return lines.subList(body, lines.size());
  }

  /** Returns whether most of the data has a date or a timestamp in the same column. */
  boolean isTimed() {
    List<Integer> cells =
        data().stream().map(line -> line.width() == width ? line.timeCell() : -1).toList();
    int commonest = CsvHeading.commonest(cells, -1);
    return commonest >= 0 && 2 * Collections.frequency(cells, commonest) > cells.size();
  }

  private Stream<SampleLine> regularLines() {
    return lines.stream().filter(line -> width > 1 && line.width() == width);
  }

  /** Prose has spaces too, so they part columns only in a regular table of mostly values. */
  private boolean isSpacedTable() {
    int first = 0;
    while (first < lines.size() && lines.get(first).width() != width) {
      first++;
    }
    if (width < 2 || first == lines.size()) {
      return false;
    }
    boolean headed =
        first == 0
            || lines.get(first).typedCells() == 0
            || lines.get(first - 1).isRemark()
            || RowNames.areIn(lines.get(first - 1), lines.subList(first, lines.size()), syntax);
    return headed
        && lines.stream()
            .skip(first)
            .limit(Math.max(2, lines.size() - first - 1))
            .allMatch(line -> line.width() == width || line.isRemark())
        && 2
                * data().stream()
                    .filter(line -> line.typedCells() >= 2 || line.timeCell() >= 0)
                    .count()
            > data().size()
        && (width == 2 || data().stream().anyMatch(line -> line.typedCells() >= 2));
  }

  /**
   * Returns the sample from the last lines of a header block on, if the block is so tall that it
   * fills the first half of this sample. The last line that is at hand shows what the data is like.
   */
  private @Nullable CsvSample belowHeaderBlock(TextBlock block, FileOptions options) {
    SampleLine model = lastRow(block, options);
    if (model == null || model.width() < 2 || model.typedCells() == 0) {
      return null;
    }
    List<SampleLine> above = new ArrayList<>();
    List<SampleLine> rows = lines;
    int first = firstRowLike(model, rows);
    while (first < 0 && rows.size() == MOST_LINES) {
      above.addAll(rows.subList(0, MOST_LINES - 1));
      rows = SampleLine.read(block, rows.get(MOST_LINES - 1).start(), MOST_LINES, syntax, options);
      first = firstRowLike(model, rows);
    }
    above.addAll(rows.subList(0, Math.max(0, first)));
    if (first < 0 || above.size() <= body) {
      return null;
    }
    int top = above.size();
    while (top > Math.max(0, above.size() - MOST_HEADING_LINES)
        && above.get(top - 1).typedCells() == 0
        && above.get(top - 1).width() == model.width()) {
      top--;
    }
    if (!isHeaderBlock(above, above.subList(top, above.size()), model)) {
      return null;
    }
    List<SampleLine> kept = new ArrayList<>(above.subList(top, above.size()));
    kept.addAll(SampleLine.read(block, rows.get(first).start(), MOST_LINES, syntax, options));
    return new CsvSample(syntax, kept, above.size() - top, model.width());
  }

  private @Nullable SampleLine lastRow(TextBlock block, FileOptions options) {
    SampleLine sampled = lines.get(lines.size() - 1);
    int from = Math.max(0, block.length() - TAIL_BYTES - 4 * (sampled.end() - sampled.start()));
    List<SampleLine> tail =
        lines.size() < MOST_LINES
            ? lines
            : SampleLine.read(block, block.lineEnd(from), Integer.MAX_VALUE, syntax, options);
    if (tail.size() < 2) {
      return null;
    }
    SampleLine last = tail.get(tail.size() - 1);
    SampleLine previous = tail.get(tail.size() - 2);
    // The very last line may be a footer.
    return previous.typedCells() > 0 && !isLike(previous, last) && previous.width() >= last.width()
        ? previous
        : last;
  }

  private static int firstRowLike(SampleLine model, List<SampleLine> lines) {
    for (int index = 0; index < lines.size(); index++) {
      boolean last = index + 1 == lines.size();
      if (isLike(model, lines.get(index))
          && (last ? lines.size() < MOST_LINES : isLike(model, lines.get(index + 1)))) {
        return index;
      }
    }
    return -1;
  }

  private static boolean isLike(SampleLine model, SampleLine line) {
    if (line.width() != model.width() || line.isRemark()) {
      return false;
    }
    return model.timeCell() >= 0
        ? line.shape(model.timeCell()) == Shape.TIME
        : line.typedCells() > 0;
  }

  /**
   * Rows must never be taken for a header block, so lines as full as the data need strong signs.
   */
  private static boolean isHeaderBlock(
      List<SampleLine> above, List<SampleLine> heading, SampleLine model) {
    int time = model.timeCell();
    List<SampleLine> details =
        above.subList(0, above.size() - heading.size()).stream()
            .filter(line -> !line.isRemark())
            .toList();
    if (details.stream().allMatch(line -> line.width() != model.width())) {
      // A narrower table of times above this one is no header.
      boolean series =
          details.size() > 4
              && 2 * details.stream().filter(line -> line.timeCell() >= 0).count() > details.size();
      return !series
          && (details.isEmpty()
              || (!heading.isEmpty()
                  && details.stream().filter(line -> line.width() >= model.width()).count() * 2
                      < details.size()));
    }
    return time >= 0
        && heading.stream()
            .anyMatch(
                line ->
                    TimeNames.allowsTime(line.cell(time))
                        || TimeNames.suggestsDate(line.cell(time)))
        && details.stream()
            .noneMatch(
                line ->
                    line.width() == model.width()
                        && line.typedCells() == 0
                        && line.cell(time).equals(heading.get(0).cell(time)))
        && 4 * details.stream().filter(line -> isLike(model, line)).count() <= details.size();
  }
}
