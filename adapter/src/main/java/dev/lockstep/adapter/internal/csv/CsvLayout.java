package dev.lockstep.adapter.internal.csv;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.CellText;
import dev.lockstep.adapter.internal.text.Cells;
import dev.lockstep.adapter.internal.text.MalformedText;
import dev.lockstep.adapter.internal.text.Quoting;
import dev.lockstep.adapter.internal.text.RecordCutter;
import dev.lockstep.adapter.internal.text.RecordLayout;
import dev.lockstep.adapter.internal.text.RecordLimit;
import dev.lockstep.adapter.internal.text.TextBlock;
import dev.lockstep.adapter.internal.text.TextStream;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** How the table lies in a CSV file, as the options say and the first lines show. */
public final class CsvLayout implements RecordLayout {
  private static final int SAMPLE_BYTES = 64 << 10;

  /** A header block must end within this many bytes. */
  private static final int DEEP_SAMPLE_BYTES = 1 << 20;

  private final TextStream text;
  private final FileOptions options;
  private final CsvSyntax syntax;
  private final long start;
  private final boolean hasTimes;
  private final boolean quotesText;

  /** A name for each column, which is empty if the file gives none. */
  private final List<String> written;

  private final List<String> keys;
  private final Map<String, Integer> indexes = new HashMap<>();
  private final Map<String, String> headings = new HashMap<>();

  /** Finds the layout of some text. */
  public static CsvLayout of(TextStream text, FileOptions options) {
    RecordLimit limit = RecordLimit.of(options);
    for (long size = SAMPLE_BYTES;
        ;
        size *= size < DEEP_SAMPLE_BYTES ? DEEP_SAMPLE_BYTES / SAMPLE_BYTES : 4) {
      TextBlock block = text.head((int) Math.min(size, Math.max(DEEP_SAMPLE_BYTES, limit.bytes())));
      refuseOtherFormats(text, block);
      CsvSample sample = CsvSample.of(block, options);
      int lines = sample.lines().size();
      boolean last = size >= Math.max(DEEP_SAMPLE_BYTES, limit.bytes());
      boolean enough =
          size < DEEP_SAMPLE_BYTES
              ? lines >= CsvSample.MOST_LINES / 20 && sample.isTimed()
              : lines >= (last || size > 4 * DEEP_SAMPLE_BYTES ? 2 : CsvSample.MOST_LINES / 20);
      if (block.complete() || enough || (last && lines > 0)) {
        try {
          return new CsvLayout(text, block, sample, options);
        } catch (MalformedText e) {
          throw text.error(block, e);
        }
      }
      if (last) {
        throw text.error(0, limit.problem());
      }
    }
  }

  private static void refuseOtherFormats(TextStream text, TextBlock block) {
    String start = HexFormat.of().formatHex(block.bytes(), 0, 6);
    String other =
        start.equals("4152524f5731")
            ? "an Arrow file; use read_arrow"
            : switch (start.substring(0, 8)) {
              case "50415231" -> "a Parquet file; use read_parquet";
              case "504b0304" -> "a zip archive or a workbook; unpack it, or use read_xlsx";
              case "d0cf11e0" -> "an old workbook; save it as xlsx or CSV";
              default -> null;
            };
    if (other != null) {
      throw FileErrors.unreadable(text.path(), "it is not CSV but " + other);
    }
  }

  private CsvLayout(TextStream text, TextBlock block, CsvSample sample, FileOptions options) {
    this.text = text;
    this.options = options;
    List<SampleLine> lines = sample.lines();
    List<SampleLine> units = List.of();
    if (lines.isEmpty()) {
      syntax = sample.syntax();
      written = options.names();
      start = block.length();
      hasTimes = false;
      quotesText = false;
    } else {
      CsvHeading heading = CsvHeading.of(sample, options);
      List<SampleLine> rows = lines.subList(heading.firstRow(), lines.size());
      SampleLine first = lines.get(heading.header() < 0 ? heading.firstRow() : heading.header());
      if (lines.get(0).cell(0).indexOf('\0') >= 0) {
        throw FileErrors.unreadable(text.path(), "it holds binary data, not CSV text");
      }
      // A title may be malformed, but the line that sets the columns is read again to fail if it
      // is.
      new CsvScanner(sample.syntax(), block, first.start()).next();
      quotesText = first.isAllQuoted(sample.syntax());
      boolean quotesAll =
          quotesText && (rows.isEmpty() || rows.get(0).isAllQuoted(sample.syntax()));
      syntax =
          (quotesAll ? sample.syntax().quotingAll() : sample.syntax())
              .passingOver(repeatable(sample, heading));
      written = names(sample, heading, first, options);
      start = heading.firstRow() == 0 ? first.start() : lines.get(heading.firstRow() - 1).end();
      hasTimes = rows.stream().anyMatch(row -> row.timeCell() >= 0);
      units =
          heading.header() < 0 ? units : lines.subList(heading.header() + 1, heading.firstRow());
    }
    keys =
        ColumnNames.distinct(
            options.flag("normalize_names", false)
                ? written.stream().map(CsvLayout::normalize).toList()
                : written);
    for (String key : keys) {
      int index = indexes.size();
      indexes.put(key, index);
      headings.put(
          key,
          written.get(index)
              + units.stream()
                  .filter(line -> index < line.width())
                  .map(line -> " " + line.cell(index))
                  .collect(Collectors.joining()));
    }
  }

  private static List<String> names(
      CsvSample sample, CsvHeading heading, SampleLine first, FileOptions options) {
    List<SampleLine> rows = sample.lines().subList(heading.firstRow(), sample.lines().size());
    int unnamed = heading.header() >= 0 && RowNames.areIn(first, rows, sample.syntax()) ? 1 : 0;
    // Delimiters that trail only the header make no columns.
    int width = unnamed + Math.max(first.usedWidth(), Math.min(first.width(), sample.width()));
    List<String> names = new ArrayList<>(options.names());
    if (names.size() > unnamed + first.width()) {
      throw options.invalid(
          options.has("columns") ? "columns" : "names",
          "a list of at most " + first.width() + " names");
    }
    CellText cells = new CellText(sample.syntax().quoting(), options);
    while (names.size() < width) {
      int cell = names.size() - unnamed;
      String name =
          heading.header() < 0 || cell < 0
              ? ""
              : cells.text(first.bytes(), first.bounds()[2 * cell], first.bounds()[2 * cell + 1]);
      names.add(CharMatcher.whitespace().trimFrom(cell == 0 ? name.replaceFirst("^# ", "") : name));
    }
    return List.copyOf(names);
  }

  /** Files that were joined end to end, and exports of several series, have their heading again. */
  private static List<byte[]> repeatable(CsvSample sample, CsvHeading heading) {
    if (heading.header() < 0 || sample.data().stream().noneMatch(row -> row.typedCells() > 0)) {
      return List.of();
    }
    List<byte[]> lines = new ArrayList<>();
    for (int index = 0; index < heading.firstRow(); index++) {
      SampleLine line = sample.lines().get(index);
      if (index >= heading.header()) {
        // Units that are only dashes could as well be a row of NULLs.
        if (line.shapes().contains(Shape.TEXT)) {
          lines.add(line.text());
        }
      } else if (line.isRemark()
          && line.width() == sample.width()
          && line.width() > 1
          && line.cell(0).matches("#[a-z]+")) {
        lines.add((line.cell(0) + (char) sample.syntax().delimiter()).getBytes(UTF_8));
      }
    }
    return lines;
  }

  private static String normalize(String name) {
    String plain = Normalizer.normalize(name, Normalizer.Form.NFD).replaceAll("[^\\w\\s]", "");
    return plain
        .strip()
        .replaceAll("\\s+", "_")
        .replaceFirst("^(?=\\d)", "_")
        .toLowerCase(Locale.ROOT);
  }

  CsvSyntax syntax() {
    return syntax;
  }

  /** Returns whether the first rows hold dates or timestamps. */
  boolean hasTimes() {
    return hasTimes;
  }

  /** Returns whether even the names are in quotes, as all text then is. */
  boolean quotesText() {
    return quotesText;
  }

  @Override
  public TextStream text() {
    return text;
  }

  @Override
  public long start() {
    return start;
  }

  @Override
  public Quoting quoting() {
    return syntax.quoting();
  }

  @Override
  public int delimiter() {
    return syntax.delimiter();
  }

  @Override
  public List<String> keys() {
    return keys;
  }

  @Override
  public String heading(String key) {
    return headings.getOrDefault(key, key);
  }

  /** Leaves out the columns that trailing delimiters made. */
  @Override
  public List<String> columns(List<String> all, Set<String> empty) {
    int width = all.size();
    while (width > 1 && written.get(width - 1).isEmpty() && empty.contains(all.get(width - 1))) {
      width--;
    }
    return all.subList(0, width);
  }

  @Override
  public int lastBoundary(TextBlock block, boolean tolerant) {
    byte[] bytes = block.bytes();
    if (quoting().quote() != Quoting.NONE
        && CsvScanner.contains(bytes, block.length(), quoting().quote())) {
      // A line end may lie inside quotes, and only reading from the start tells.
      CsvScanner records = new CsvScanner(syntax, block, 0);
      records.skipAll(tolerant);
      if (records.position() < block.length() || !tolerant) {
        return records.position();
      }
    }
    int end = block.length();
    while (end > 0 && bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
      end--;
    }
    return end;
  }

  @Override
  public TextBlock withoutFooter(TextBlock last) {
    return CsvFooter.remove(last, this, options);
  }

  @Override
  public RecordCutter cut(
      TextBlock block,
      @Nullable List<String> wanted,
      DecodeBuffers buffers,
      @Nullable Consumer<MalformedText> skipped) {
    CsvScanner records =
        new CsvScanner(
            syntax, block, 0, buffers.ints(2 * Math.min(block.length() + 1, Cells.MOST_AT_ONCE)));
    int width = Math.max(1, keys.size());
    boolean pads = options.flag("null_padding", false);
    return new RecordCutter() {
      private int rows;

      @Override
      public int next(int mostRows) {
        rows =
            records.nextRows(
                width, Math.min(mostRows, Math.max(1, Cells.MOST_AT_ONCE / width)), pads, skipped);
        return rows;
      }

      @Override
      public List<String> keys() {
        return keys;
      }

      @Override
      public Cells cells(String key) {
        return new Cells(
            block.bytes(),
            records.bounds(),
            2 * Objects.requireNonNull(indexes.get(key)),
            2 * width,
            rows);
      }
    };
  }
}
