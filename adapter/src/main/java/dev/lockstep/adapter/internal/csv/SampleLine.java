package dev.lockstep.adapter.internal.csv;

import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.CellText;
import dev.lockstep.adapter.internal.text.MalformedText;
import dev.lockstep.adapter.internal.text.NumberText;
import dev.lockstep.adapter.internal.text.TextBlock;
import dev.lockstep.adapter.internal.text.TimestampText;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * A record near the start or the end of a file, with what each of its cells looks like.
 *
 * @param start where it begins in its block
 * @param bounds the start and the end of each cell
 */
record SampleLine(byte[] bytes, int start, int end, int[] bounds, List<Shape> shapes) {
  private static final Pattern UNIT =
      Pattern.compile("(?i)\\[[^]]*]|\\([^)]*\\)|[dmy]{1,4}([-/.][dmy]{1,4}){2}([ T].*)?");

  /** What a cell looks like. */
  enum Shape {
    MISSING,
    /** A number, a truth value or a time of day. */
    VALUE,
    TIME,
    TEXT
  }

  /** Reads up to {@code most} records. A malformed line counts as one cell of text. */
  static List<SampleLine> read(
      TextBlock block, int from, int most, CsvSyntax syntax, FileOptions options) {
    byte[] bytes = block.bytes();
    Shaper shaper = new Shaper(syntax, options);
    List<SampleLine> lines = new ArrayList<>();
    CsvScanner records = new CsvScanner(syntax, block, from);
    while (lines.size() < most) {
      int start = records.position();
      try {
        int cells = records.next();
        if (cells == 0) {
          break;
        }
        lines.add(shaper.line(bytes, records, cells));
      } catch (MalformedText e) {
        int end = block.lineEnd(e.position());
        lines.add(new SampleLine(bytes, start, end, new int[] {start, end}, List.of(Shape.TEXT)));
        records = new CsvScanner(syntax, block, end);
      }
    }
    return lines;
  }

  int width() {
    return shapes.size();
  }

  Shape shape(int cell) {
    return cell < width() ? shapes.get(cell) : Shape.MISSING;
  }

  String cell(int index) {
    return CellText.raw(bytes, bounds[2 * index], bounds[2 * index + 1]).strip();
  }

  /** Returns the cells that are not empty. */
  List<String> filled() {
    List<String> filled = new ArrayList<>();
    for (int index = 0; index < width(); index++) {
      if (bounds[2 * index] < bounds[2 * index + 1]) {
        filled.add(cell(index));
      }
    }
    return filled;
  }

  /** Returns the width without the empty cells at the end. */
  int usedWidth() {
    int used = width();
    while (used > 0 && bounds[2 * used - 2] == bounds[2 * used - 1]) {
      used--;
    }
    return used;
  }

  /** Returns how many cells are times or values. */
  int typedCells() {
    return (int) shapes.stream().filter(s -> s == Shape.VALUE || s == Shape.TIME).count();
  }

  /** Returns the first cell that is a date or a timestamp, or -1. */
  int timeCell() {
    return shapes.indexOf(Shape.TIME);
  }

  /**
   * Returns whether several cells all say the same, as those do that name a device above its
   * values.
   */
  boolean isMonotonous() {
    List<String> filled = filled();
    return filled.size() > 1 && Set.copyOf(filled).size() == 1;
  }

  /** Returns how many cells are units in brackets, or the pattern of a date. */
  int unitCells() {
    return (int) filled().stream().filter(cell -> UNIT.matcher(cell).matches()).count();
  }

  /** Returns its bytes without the line end. */
  byte[] text() {
    int stop = end;
    while (stop > start + 1 && (bytes[stop - 1] == '\n' || bytes[stop - 1] == '\r')) {
      stop--;
    }
    return Arrays.copyOfRange(bytes, start, stop);
  }

  /** Returns whether it starts as a comment or a code fence does. */
  boolean isRemark() {
    return bytes[start] == '#' || cell(0).startsWith("```");
  }

  boolean hasNeedlessQuotes(CsvSyntax syntax) {
    CharMatcher structural = CharMatcher.anyOf("\"\r\n" + (char) syntax.delimiter());
    return IntStream.range(0, width())
        .anyMatch(
            index ->
                syntax.quoting().isQuoted(bytes, bounds[2 * index])
                    && !cell(index).isEmpty()
                    && structural.matchesNoneOf(cell(index)));
  }

  boolean isAllQuoted(CsvSyntax syntax) {
    for (int index = 0; index < width(); index++) {
      if (!syntax.quoting().isQuoted(bytes, bounds[2 * index])) {
        return false;
      }
    }
    return true;
  }

  /** Tells the shapes of cells. */
  private static final class Shaper {
    private final CellText cells;
    private final NumberText pointNumber = new NumberText(false);
    private final NumberText commaNumber = new NumberText(true);
    private final TimestampText time;
    private final boolean spaced;

    Shaper(CsvSyntax syntax, FileOptions options) {
      cells = new CellText(syntax.quoting(), options);
      time = new TimestampText(options, ZoneOffset.UTC, false);
      spaced = syntax.spacing() != CsvSyntax.Spacing.PAD;
    }

    SampleLine line(byte[] bytes, CsvScanner records, int width) {
      int[] all = records.bounds();
      // The sign that starts a remark names no column.
      boolean signed = spaced && width > 1 && all[1] == all[0] + 1 && bytes[all[0]] == '#';
      int[] bounds = Arrays.copyOfRange(all, signed ? 2 : 0, 2 * width);
      List<Shape> shapes = new ArrayList<>();
      for (int index = 0; index < bounds.length; index += 2) {
        shapes.add(shape(bytes, bounds[index], bounds[index + 1]));
      }
      return new SampleLine(bytes, records.recordStart(), records.position(), bounds, shapes);
    }

    private Shape shape(byte[] bytes, int from, int to) {
      if (cells.isNull(bytes, from, to)) {
        return Shape.MISSING;
      }
      if (pointNumber.read(bytes, from, to)
          || commaNumber.read(bytes, from, to)
          || CellText.truth(bytes, from, to) >= 0
          || time.readTimeOfDay(bytes, from, to)) {
        return Shape.VALUE;
      }
      if (time.read(bytes, from, to)) {
        return Shape.TIME;
      }
      return cells.isPlaceholder(bytes, from, to) ? Shape.MISSING : Shape.TEXT;
    }
  }
}
