package dev.lockstep.adapter.internal.csv;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * How the table lies in a CSV file, as the options say and the first lines show.
 *
 * @param names a name for each column, which is empty if the file gives none
 * @param start the offset of the first row of data
 * @param hasTimes whether the first rows hold dates or timestamps
 */
record CsvLayout(CsvSyntax syntax, List<String> names, long start, boolean hasTimes) {
  private static final int SAMPLE_BYTES = 64 << 10;
  private static final int SAMPLE_LINES = 400;

  /** Excel's way of naming the delimiter. */
  private static final Pattern SEP_LINE = Pattern.compile("(?i)\"?sep=([!-~\t])\"?[,; ]*\\R?");

  static CsvLayout of(TextStream text, FileOptions options) {
    for (int size = SAMPLE_BYTES; size <= TextBlockReader.LONGEST_RECORD; size *= 4) {
      byte[] bytes = new byte[size + LittleEndian.PADDING];
      int length;
      try (TextStream.OpenText input = text.open()) {
        length = input.read(bytes, 0, size);
      }
      TextBlock block = new TextBlock(bytes, length, 0, length < size);
      Sample sample = sample(block, options);
      int lines = sample.lines().size();
      if (block.complete()
          || lines >= (size == TextBlockReader.LONGEST_RECORD ? 1 : SAMPLE_LINES / 20)) {
        try {
          return of(text, block, sample, options);
        } catch (MalformedText e) {
          throw text.error(0, e);
        }
      }
    }
    throw text.error(0, TextBlockReader.tooLong());
  }

  private static Sample sample(TextBlock block, FileOptions options) {
    int start = LittleEndian.getInt(block.bytes(), 0) << 8 == 0xBFBBEF00 ? 3 : 0;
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
    Stream<Sample> samples =
        delimiters
            .chars()
            .filter(
                c -> !choosing || c == ',' || CsvScanner.contains(block.bytes(), block.length(), c))
            .mapToObj(
                delimiter -> Sample.of(block, from, CsvSyntax.of(options, delimiter), options));
    return samples.max(Sample.BY_MERIT).orElseThrow();
  }

  private static CsvLayout of(
      TextStream text, TextBlock block, Sample sample, FileOptions options) {
    List<SampleLine> lines = sample.lines();
    CsvSyntax syntax = sample.syntax();
    if (lines.isEmpty()) {
      return new CsvLayout(syntax, givenNames(options), block.length(), false);
    }
    if (lines.get(0).cell(0).indexOf('\0') >= 0) {
      throw FileErrors.unreadable(text.path(), "it holds binary data, not CSV text");
    }
    CsvHeading heading = CsvHeading.of(lines, sample.width(), options);
    List<SampleLine> rows = lines.subList(heading.firstRow(), lines.size());
    SampleLine first = lines.get(heading.header() < 0 ? heading.firstRow() : heading.header());
    // A title may be malformed, but the line that sets the columns is read again to fail if it is.
    block.records(syntax, first.start()).next();
    if (first.isAllQuoted(syntax) && (rows.isEmpty() || rows.get(0).isAllQuoted(syntax))) {
      syntax = syntax.quotingAll();
    }
    // Delimiters that trail only the header make no columns.
    int width = Math.max(first.usedWidth(), Math.min(first.width(), sample.width()));
    List<String> names = new ArrayList<>(givenNames(options));
    if (names.size() > first.width()) {
      throw options.invalid("names", "a list of at most " + first.width() + " names");
    }
    CellText cells = new CellText(syntax, options);
    while (names.size() < width) {
      names.add(heading.header() < 0 ? "" : name(first, names.size(), cells));
    }
    long start = heading.firstRow() == 0 ? first.start() : lines.get(heading.firstRow() - 1).end();
    boolean hasTimes = rows.stream().anyMatch(row -> row.shapes().contains(Shape.TIME));
    return new CsvLayout(syntax, List.copyOf(names), start, hasTimes);
  }

  private static List<String> givenNames(FileOptions options) {
    String names = options.text("names");
    return names == null ? List.of() : Splitter.on(',').trimResults().splitToList(names);
  }

  private static String name(SampleLine header, int index, CellText cells) {
    String name =
        cells.text(header.bytes(), header.bounds()[2 * index], header.bounds()[2 * index + 1]);
    return CharMatcher.whitespace().trimFrom(index == 0 ? name.replaceFirst("^# ", "") : name);
  }

  /**
   * The first lines, as one delimiter cuts them.
   *
   * @param width the commonest number of cells, leaving aside the lines that may be titles
   */
  private record Sample(CsvSyntax syntax, List<SampleLine> lines, int width) {
    static final Comparator<Sample> BY_MERIT =
        Comparator.comparingLong((Sample sample) -> sample.regularLines().count())
            .thenComparingInt(s -> s.regularLines().mapToInt(SampleLine::typedCells).sum())
            .thenComparingInt(s -> s.lines().isEmpty() ? 0 : s.lines().get(0).width());

    static Sample of(TextBlock block, int from, CsvSyntax syntax, FileOptions options) {
      List<SampleLine> lines = SampleLine.read(block, from, SAMPLE_LINES, syntax, options);
      List<Integer> widths = lines.stream().skip(lines.size() / 2).map(SampleLine::width).toList();
      return new Sample(syntax, lines, CsvHeading.commonest(widths, 1));
    }

    Stream<SampleLine> regularLines() {
      return lines.stream().filter(line -> width > 1 && line.width() == width);
    }
  }
}
