package dev.lockstep.adapter.internal.csv;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.LinkedHashMultiset;
import com.google.common.collect.Multiset;
import dev.lockstep.adapter.internal.csv.SampleLine.Shape;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.TimeNames;
import java.util.ArrayList;
import java.util.List;

/**
 * Tells the names of the columns from the titles above them, the units below them and the data.
 *
 * @param header the index of the line of names, or -1
 * @param firstRow the index of the first line of data, which may be the number of lines
 */
record CsvHeading(int header, int firstRow) {
  private static final int MOST_UNIT_LINES = 2;

  static CsvHeading of(CsvSample sample, FileOptions options) {
    List<SampleLine> lines = sample.lines();
    int width = sample.width();
    boolean mayHaveNames = options.flag("header", true);
    boolean guessesTitles = !options.has("skip");
    List<Shape> columns = columnShapes(sample.data(), width);
    if (mayHaveNames && guessesTitles) {
      int header =
          columns.contains(Shape.VALUE) || columns.contains(Shape.TIME)
              ? namesAboveValues(sample, columns)
              : namesAboveText(lines, width);
      if (header >= 0) {
        return new CsvHeading(header, afterUnits(sample, header + 1, columns));
      }
    }
    int first = 0;
    while (guessesTitles && first + 1 < lines.size() && isStrayRemark(lines.get(first), width)) {
      first++;
    }
    SampleLine line = lines.get(first);
    boolean looksLikeNames =
        line.typedCells() == 0 || (misfits(line, columns) > 0 && !hasTime(line, columns));
    return options.flag("header", looksLikeNames)
        ? new CsvHeading(first, first + 1)
        : new CsvHeading(-1, first);
  }

  /** Returns the item that occurs most often; of several, the first. */
  static <T> T commonest(List<T> items, T otherwise) {
    T best = otherwise;
    int most = 0;
    for (Multiset.Entry<T> entry : LinkedHashMultiset.create(items).entrySet()) {
      if (entry.getCount() > most) {
        best = requireNonNull(entry.getElement());
        most = entry.getCount();
      }
    }
    return best;
  }

  private static boolean isStrayRemark(SampleLine line, int width) {
    return line.isRemark() && (line.width() != width || line.typedCells() == 0);
  }

  /** Returns what each column mostly holds in some rows. */
  private static List<Shape> columnShapes(List<SampleLine> lines, int width) {
    List<Shape> columns = new ArrayList<>();
    for (int column = 0; column < width; column++) {
      List<Shape> shapes = new ArrayList<>();
      for (SampleLine line : lines) {
        if (line.width() == width && line.shape(column) != Shape.MISSING) {
          shapes.add(line.shape(column));
        }
      }
      boolean timed = 2 * shapes.stream().filter(Shape.TIME::equals).count() >= shapes.size();
      columns.add(timed && !shapes.isEmpty() ? Shape.TIME : commonest(shapes, Shape.TEXT));
    }
    return columns;
  }

  /** Returns the fullest line above the data that has words where the data has values. */
  private static int namesAboveValues(CsvSample sample, List<Shape> columns) {
    List<SampleLine> lines = sample.lines();
    int best = -1;
    int bestScore = 0;
    int rowsInSequence = 0;
    boolean afterRow = false;
    for (int index = 0; index < lines.size() && rowsInSequence < 2; index++) {
      SampleLine line = lines.get(index);
      boolean spans =
          spans(line, sample.data(), columns.size()) && !isAnnotation(line, sample.data());
      int misfits = misfits(line, columns);
      int fits = fits(line, columns);
      boolean row =
          spans
              && misfits == 0
              && fits > 0
              && 2 * line.filled().size() > columns.size()
              && !(columns.contains(Shape.TIME) && !hasTime(line, columns) && line.isMonotonous());
      rowsInSequence = row ? rowsInSequence + 1 : 0;
      afterRow |= row;
      // The names of some columns may be numbers, but not below a row of data.
      if (spans && misfits > 0 && !hasTime(line, columns) && !(afterRow && fits > 0)) {
        int score =
            8 * (2 * (line.isMonotonous() ? 1 : line.filled().size() - line.unitCells()) - fits)
                + (line.filled().stream().anyMatch(TimeNames::suggestsTime) ? 4 : 0)
                + (line.isRemark() ? 0 : 2)
                + (index > 0 && lines.get(index - 1).end() < line.start() ? 1 : 0);
        // Only a clear line of names makes what looked like data into a title.
        if ((best < 0 || score > bestScore)
            && (!afterRow || (best < 0 && fits == 0 && misfits > 1))) {
          best = index;
          bestScore = score;
        }
      }
    }
    return best;
  }

  /** A remark that describes the columns has its own name in one that the data leaves empty. */
  private static boolean isAnnotation(SampleLine line, List<SampleLine> data) {
    return line.isRemark()
        && line.cell(0).length() > 1
        && data.stream().allMatch(row -> row.isRemark() || row.cell(0).isEmpty());
  }

  /** Without values to tell by, only remarks and lines of a single cell are titles. */
  private static int namesAboveText(List<SampleLine> lines, int width) {
    int index = 0;
    while (index < lines.size()
        && width > 1
        && (lines.get(index).filled().size() <= 1 || lines.get(index).isRemark())) {
      if (lines.get(index).width() == width && lines.get(index).cell(0).isEmpty()) {
        return -1;
      }
      index++;
    }
    boolean found =
        index + 1 < lines.size()
            && lines.get(index).width() == width
            && lines.get(index).typedCells() == 0;
    return found ? index : -1;
  }

  /**
   * Returns the first row of data after the lines of units, and of whatever else is said of each
   * column.
   */
  private static int afterUnits(CsvSample sample, int start, List<Shape> columns) {
    List<SampleLine> lines = sample.lines();
    // Under names without quotes, needless ones are how a writer says that a line is data.
    if (start < lines.size()
        && !lines.get(start - 1).isAllQuoted(sample.syntax())
        && lines.get(start).hasNeedlessQuotes(sample.syntax())) {
      return start;
    }
    int timed = start;
    while (timed < lines.size() && !hasTime(lines.get(timed), columns)) {
      timed++;
    }
    List<SampleLine> between = lines.subList(start, timed);
    if (timed < lines.size()
        && timed > start
        && givesUnits(lines.get(timed - 1), columns)
        && 2 * between.stream().filter(line -> givesUnits(line, columns)).count()
            > between.size()) {
      return timed;
    }
    int index = start;
    while (index < Math.min(lines.size() - 1, start + MOST_UNIT_LINES)
        && lines.get(index).width() == columns.size()
        && givesUnits(lines.get(index), columns)) {
      index++;
    }
    return index;
  }

  /**
   * Such a line has words or dashes for numbers. Where there is no time for it to lack, it needs a
   * mark.
   */
  private static boolean givesUnits(SampleLine line, List<Shape> columns) {
    boolean marked = line.unitCells() > 0 && line.unitCells() == line.filled().size();
    boolean wordy = count(line, columns, Shape.VALUE, Shape.TEXT) > 0;
    return fits(line, columns) == 0
        && (columns.contains(Shape.TIME)
            ? wordy
                || (marked && count(line, columns, Shape.TIME, Shape.TEXT) > 0)
                || line.filled().contains("-")
            : wordy && (marked || line.isRemark()));
  }

  /** Returns whether a line is as wide as the table, apart from empty cells at the ends. */
  private static boolean spans(SampleLine line, List<SampleLine> data, int width) {
    if (line.width() >= width) {
      return line.usedWidth() <= width;
    }
    return data.stream().allMatch(row -> row.width() != width || row.usedWidth() <= line.width());
  }

  private static boolean hasTime(SampleLine line, List<Shape> columns) {
    return count(line, columns, Shape.TIME, Shape.TIME) > 0;
  }

  private static int fits(SampleLine line, List<Shape> columns) {
    return count(line, columns, Shape.TIME, Shape.TIME)
        + count(line, columns, Shape.VALUE, Shape.VALUE);
  }

  private static int misfits(SampleLine line, List<Shape> columns) {
    return count(line, columns, Shape.TIME, Shape.TEXT)
        + count(line, columns, Shape.VALUE, Shape.TEXT)
        + count(line, columns, Shape.VALUE, Shape.TIME);
  }

  /** Counts the cells of a line that have one shape, in the columns that have another. */
  private static int count(SampleLine line, List<Shape> columns, Shape column, Shape cell) {
    int count = 0;
    for (int index = 0; index < columns.size(); index++) {
      count += columns.get(index) == column && line.shape(index) == cell ? 1 : 0;
    }
    return count;
  }
}
