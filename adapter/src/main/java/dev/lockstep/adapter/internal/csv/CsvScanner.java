package dev.lockstep.adapter.internal.csv;

import static dev.lockstep.adapter.internal.io.ColumnNames.MOST_COLUMNS;

import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.text.MalformedText;
import dev.lockstep.adapter.internal.text.Quoting;
import dev.lockstep.adapter.internal.text.TextBlock;
import java.util.Arrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a block of UTF-8 text into records and cells, eight bytes at a time and without copying.
 * Records that hold no value are passed over. The array must have {@link LittleEndian#PADDING}.
 */
final class CsvScanner {
  private static final long LOW_BITS = 0x0101010101010101L;
  private static final long HIGH_BITS = 0x8080808080808080L;

  private final CsvSyntax syntax;
  private final Quoting quoting;
  private final byte[][] headings;
  private final TextBlock block;
  private final byte[] bytes;
  private final int end;
  private final boolean complete;
  private int position;
  private int recordStart;
  private int[] bounds;
  private int size;

  /**
   * Starts at a record's first byte.
   *
   * @param block if it is not complete, its last part is left
   * @param bounds where to note the cells, until it is too small
   */
  CsvScanner(CsvSyntax syntax, TextBlock block, int from, int[] bounds) {
    this.syntax = syntax;
    this.quoting = syntax.quoting();
    this.headings = syntax.headings().toArray(byte[][]::new);
    this.block = block;
    this.bytes = block.bytes();
    this.position = from;
    this.end = block.length();
    this.complete = block.complete();
    this.bounds = bounds;
  }

  CsvScanner(CsvSyntax syntax, TextBlock block, int from) {
    this(syntax, block, from, new int[0]);
  }

  /** Returns the start and the end of each cell that was last read, without spaces or quotes. */
  int[] bounds() {
    return bounds;
  }

  /** Returns where the last record began. */
  int recordStart() {
    return recordStart;
  }

  /** Returns where the unread text begins. */
  int position() {
    return position;
  }

  /** Reads one record and returns the number of its cells, or 0 at the end. */
  int next() {
    size = 0;
    return append();
  }

  /** Reads all the records, and returns where the last one begins, or -1. */
  int skipAll(boolean tolerant) {
    int last = -1;
    while (true) {
      try {
        if (next() == 0) {
          return last;
        }
        last = recordStart;
      } catch (MalformedText e) {
        if (!tolerant) {
          throw e;
        }
        position = block.lineEnd(e.position());
      }
    }
  }

  /**
   * Reads up to {@code mostRows} records of {@code width} cells each, and returns how many.
   *
   * @param pads whether a short record gets empty cells rather than an error
   * @param skipped if given, is told of each malformed record, which is then passed over
   */
  int nextRows(int width, int mostRows, boolean pads, @Nullable Consumer<MalformedText> skipped) {
    size = 0;
    int rows = 0;
    while (rows < mostRows) {
      try {
        int cells = append();
        if (cells == 0) {
          break;
        }
        if (cells != width) {
          fit(cells, width, pads);
        }
        rows++;
      } catch (MalformedText e) {
        if (skipped == null) {
          throw e;
        }
        skipped.accept(e);
        size = 2 * width * rows;
        position = Math.max(position, block.lineEnd(e.position()));
      }
    }
    return rows;
  }

  private void fit(int cells, int width, boolean pads) {
    int first = size - 2 * cells;
    boolean fits = cells > width || pads;
    for (int cell = width; cell < cells; cell++) {
      fits &= bounds[first + 2 * cell] == bounds[first + 2 * cell + 1];
    }
    if (!fits) {
      throw new MalformedText(
          recordStart,
          "the row has %s %s, but the table has %s; %s"
              .formatted(
                  cells,
                  cells == 1 ? "field" : "fields",
                  width,
                  cells < width
                      ? "mend the row, or set null_padding = true to read the rest as NULL"
                      : "quote any value that holds the delimiter, or set delimiter or skip"));
    }
    for (int cell = cells; cell < width; cell++) {
      add(0, 0);
    }
    size = first + 2 * width;
  }

  private int append() {
    int first = size;
    while (position < end) {
      int start = position;
      int stop =
          bytes[start] == syntax.comment() || repeatsHeading(start)
              ? find(start, '\n')
              : syntax.spacing() == CsvSyntax.Spacing.PAD
                  ? readCells(start)
                  : readSpacedCells(start);
      if (stop >= end && !complete) {
        size = first;
        return 0;
      }
      position = Math.min(end, stop + (bytes[stop] == '\r' && bytes[stop + 1] == '\n' ? 2 : 1));
      for (int cell = first; cell < size; cell += 2) {
        if (bounds[cell] < bounds[cell + 1] || quoting.isMarkedAsText(bytes, bounds[cell])) {
          recordStart = start;
          return (size - first) / 2;
        }
      }
      size = first;
    }
    return 0;
  }

  private boolean repeatsHeading(int start) {
    for (byte[] line : headings) {
      int stop = start + line.length;
      if (bytes[start] == line[0]
          && stop <= end
          && Arrays.equals(line, 0, line.length, bytes, start, stop)
          && (line[line.length - 1] == syntax.delimiter() || stop == end || isLineEnd(stop))) {
        return true;
      }
    }
    return false;
  }

  /** Notes the cells of one line, and returns where it ends. */
  private int readCells(int start) {
    int delimiter = syntax.delimiter();
    int limit = size + 2 * MOST_COLUMNS;
    int at = start;
    while (true) {
      int from = bytes[at] <= ' ' && quoting.trims() ? skipSpaces(at) : at;
      if (bytes[from] == quoting.quote() && from < end) {
        at = readQuoted(from);
      } else {
        at = find(from, delimiter);
        int to = at;
        while (to > from && bytes[to - 1] <= ' ' && isSpace(bytes[to - 1]) && quoting.trims()) {
          to--;
        }
        add(from, to);
      }
      if (at >= end || bytes[at] != delimiter) {
        return at;
      }
      if (size >= limit) {
        throw tooWide(start);
      }
      at++;
    }
  }

  private int readSpacedCells(int start) {
    int first = size;
    int at = skipSpaces(start);
    while (at < end && !isLineEnd(at)) {
      if (size >= first + 2 * MOST_COLUMNS) {
        throw tooWide(start);
      }
      int from = at;
      if (bytes[from] == quoting.quote()) {
        at = readQuoted(from);
      } else {
        while (at < end && !isSpace(bytes[at]) && !isLineEnd(at)) {
          at++;
        }
        if (size > first && isClockAfterDate(from, at)) {
          bounds[size - 1] = at;
        } else {
          add(from, at);
        }
      }
      at = skipSpaces(at);
    }
    return at;
  }

  private boolean isClockAfterDate(int from, int to) {
    if (syntax.spacing() != CsvSyntax.Spacing.PART_BUT_IN_TIMES
        || to - from < 4
        || (bytes[from + 1] != ':' && bytes[from + 2] != ':')
        || quoting.isQuoted(bytes, bounds[size - 2])) {
      return false;
    }
    int marks = 0;
    for (int at = bounds[size - 2]; at < bounds[size - 1]; at++) {
      marks +=
          bytes[at] == '-' || bytes[at] == '/' || bytes[at] == '.' ? 1 : bytes[at] == ':' ? 3 : 0;
    }
    return marks == 2;
  }

  private boolean isLineEnd(int at) {
    return bytes[at] == '\n' || bytes[at] == '\r';
  }

  private static MalformedText tooWide(int start) {
    return new MalformedText(start, "the row has more than " + MOST_COLUMNS + " fields, the limit");
  }

  private int readQuoted(int opening) {
    int quote = quoting.quote();
    int at = opening + 1;
    while (at < end) {
      boolean followed = at + 1 < end;
      if (bytes[at] == quoting.escape()
          && followed
          && (bytes[at + 1] == quote || bytes[at + 1] == bytes[at])) {
        at += 2;
      } else if (bytes[at] == quote) {
        add(opening + 1, at);
        return afterQuote(opening, at + 1);
      } else {
        at++;
      }
    }
    if (complete) {
      throw new MalformedText(
          opening, "a quote is never closed; close it, or set quote = '' if quotes are plain text");
    }
    return end;
  }

  private int afterQuote(int opening, int from) {
    int at = from;
    while (at < end && bytes[at] != syntax.delimiter() && isSpace(bytes[at])) {
      at++;
    }
    if (at < end
        && bytes[at] != syntax.delimiter()
        && !isLineEnd(at)
        && (at == from || syntax.spacing() == CsvSyntax.Spacing.PAD)) {
      throw new MalformedText(
          opening,
          "a quoted value has text after its closing quote; double each quote inside it, or set"
              + " escape = '\\', or quote = '' if quotes are plain text");
    }
    return at;
  }

  /** Returns the first line end or {@code wanted} byte from {@code from} on, or the end. */
  private int find(int from, int wanted) {
    long pattern = wanted * LOW_BITS;
    for (int at = from; at < end; at += Long.BYTES) {
      long word = LittleEndian.getLong(bytes, at);
      long found =
          zeros(word ^ pattern) | zeros(word ^ ('\n' * LOW_BITS)) | zeros(word ^ ('\r' * LOW_BITS));
      if (found != 0) {
        return Math.min(end, at + Long.numberOfTrailingZeros(found) / Byte.SIZE);
      }
    }
    return end;
  }

  /** Returns whether a byte occurs among the first {@code length} of a padded array. */
  static boolean contains(byte[] bytes, int length, int wanted) {
    long pattern = wanted * LOW_BITS;
    for (int at = 0; at < length; at += Long.BYTES) {
      long found = zeros(LittleEndian.getLong(bytes, at) ^ pattern);
      if (found != 0) {
        return at + Long.numberOfTrailingZeros(found) / Byte.SIZE < length;
      }
    }
    return false;
  }

  /** Returns a word whose lowest set bit lies in the lowest zero byte of {@code word}. */
  private static long zeros(long word) {
    return (word - LOW_BITS) & ~word & HIGH_BITS;
  }

  private int skipSpaces(int from) {
    int at = from;
    while (at < end && isSpace(bytes[at])) {
      at++;
    }
    return at;
  }

  private boolean isSpace(byte value) {
    return value == ' ' || (value == '\t' && syntax.delimiter() != '\t');
  }

  private void add(int from, int to) {
    if (size + 2 > bounds.length) {
      bounds = Arrays.copyOf(bounds, 2 * size + 64);
    }
    bounds[size] = from;
    bounds[size + 1] = to;
    size += 2;
  }
}
