package dev.lockstep.xlsx.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.io.ByteStreams;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.text.TextStream;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.time.Values;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * One sheet as CSV text, made as it is read. Each row is a line, so that errors give its number.
 */
final class SheetText extends InputStream {
  /** The reader holds a workbook's texts and styles, at several times their size. */
  private static final long MOST_SHARED_BYTES = Runtime.getRuntime().maxMemory() / 8;

  private static final Pattern SHARED_PART =
      Pattern.compile("(?i).*(strings|styles|workbook|content_types)[^/]*");
  private static final CharMatcher NEEDS_QUOTES = CharMatcher.anyOf(",\"\r\n");

  private final Path path;
  private final SheetRange range;
  private final ReadableWorkbook workbook;
  private final Iterator<Row> rows;
  private final CellSpelling spelling;
  private ByteArrayInputStream line = new ByteArrayInputStream(new byte[0]);
  private int lastRow;

  private SheetText(Path path, @Nullable String sheet, SheetRange range) throws IOException {
    this.path = path;
    this.range = range;
    this.workbook =
        guard(() -> new ReadableWorkbook(path.toFile(), new ReadingOptions(true, true)));
    try {
      this.rows = guard(() -> find(sheet).openStream().iterator());
    } catch (LockstepException e) {
      workbook.close();
      throw e;
    }
    this.spelling = new CellSpelling(workbook.isDate1904());
  }

  /**
   * Returns the text of the cells that the options ask for, without the empty columns round them.
   */
  static TextStream of(Path path, FileOptions options, FileThreads threads) {
    String sheet = options.text("sheet");
    SheetRange asked = SheetRange.of(options);
    checkArchive(path);
    int first = asked.lastColumn();
    int last = asked.firstColumn();
    try (SheetText text = new SheetText(path, sheet, asked)) {
      for (Row row = text.nextRow(); row != null; row = text.nextRow()) {
        threads.checkCancelled().run();
        for (int column = 0; column < row.getCellCount(); column++) {
          if (asked.holds(row.getRowNum(), column) && !text.spell(row, column).isEmpty()) {
            first = Math.min(first, column);
            last = Math.max(last, column);
          }
        }
      }
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
    SheetRange used = new SheetRange(asked.firstRow(), asked.lastRow(), first, last);
    return new TextStream(path, false, UTF_8.name(), () -> new SheetText(path, sheet, used));
  }

  private static void checkArchive(Path path) {
    try (ZipFile archive = new ZipFile(path.toFile())) {
      long left = MOST_SHARED_BYTES;
      for (ZipEntry entry :
          archive.stream().filter(part -> SHARED_PART.matcher(part.getName()).matches()).toList()) {
        // The size that an entry states need not be its size.
        try (InputStream part = archive.getInputStream(entry)) {
          left -= ByteStreams.exhaust(ByteStreams.limit(part, left + 1));
        }
        if (left < 0) {
          throw FileErrors.unreadable(
              path,
              "its texts and styles are over the limit of %s bytes, 1/8 of the Java heap"
                  .formatted(MOST_SHARED_BYTES));
        }
      }
    } catch (ZipException | IllegalArgumentException e) {
      throw FileErrors.unreadable(path, "it is not an xlsx workbook, or is damaged or encrypted");
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  private Sheet find(@Nullable String name) {
    List<Sheet> sheets = workbook.getSheets().toList();
    return sheets.stream()
        .filter(
            sheet ->
                name == null
                    ? sheet.getVisibility() == SheetVisibility.VISIBLE
                    : name.equalsIgnoreCase(sheet.getName()))
        .findFirst()
        .orElseThrow(
            () ->
                FileErrors.unreadable(
                    path,
                    "it has no %s; its sheets are %s"
                        .formatted(
                            name == null ? "visible sheet" : "sheet " + Values.quote(name),
                            sheets.stream()
                                .map(sheet -> Values.quote(sheet.getName()))
                                .collect(Collectors.joining(", ")))));
  }

  private @Nullable Row nextRow() {
    Row row =
        guard(() -> rows.hasNext() ? Optional.of(rows.next()) : Optional.<Row>empty()).orElse(null);
    if (row != null && row.getRowNum() > SheetRange.ALL.lastRow()) {
      throw FileErrors.unreadable(
          path, "it has more than " + SheetRange.ALL.lastRow() + " rows, the limit");
    }
    return row == null || row.getRowNum() > range.lastRow() ? null : row;
  }

  private String spell(Row row, int column) {
    return guard(() -> row.getOptionalCell(column).map(spelling::spell).orElse(""));
  }

  @Override
  public int read(byte[] bytes, int from, int length) {
    while (line.available() == 0) {
      Row row = nextRow();
      if (row == null) {
        return -1;
      }
      StringBuilder text =
          new StringBuilder("\n".repeat(Math.max(0, row.getRowNum() - lastRow - 1)));
      lastRow = Math.max(lastRow, row.getRowNum());
      for (int column = range.firstColumn(); range.holds(row.getRowNum(), column); column++) {
        String cell = spell(row, column);
        text.append(column == range.firstColumn() ? "" : ",")
            .append(
                NEEDS_QUOTES.matchesAnyOf(cell) ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
      }
      line = new ByteArrayInputStream(text.append('\n').toString().getBytes(UTF_8));
    }
    return line.read(bytes, from, length);
  }

  @Override
  public int read() {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
  }

  @Override
  public void close() throws IOException {
    workbook.close();
  }

  /** The reader has no one exception for bad input. */
  private <T> T guard(Callable<T> reading) {
    try {
      return reading.call();
    } catch (LockstepException e) {
      throw e;
    } catch (Exception e) {
      throw FileErrors.unreadable(path, "it is not an xlsx workbook, or is damaged");
    }
  }
}
