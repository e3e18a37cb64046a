package dev.lockstep.adapter.internal.parquet;

import com.google.common.io.CountingOutputStream;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Writes one column of one row group, in the encodings that every reader knows: plain values, and a
 * dictionary for text that repeats. Each page has a checksum.
 */
final class ChunkWriter {
  private static final int ROWS_PER_PAGE = 1 << 15;
  private static final int BYTES_PER_PAGE = 1 << 20;

  private final StoredColumn column;
  private final Vector vector;
  private final CompressionCodec codec;
  private final CountingOutputStream file;
  private final PageOutput values = new PageOutput();
  private final PageOutput page = new PageOutput();
  private long unpackedBytes;
  private int idWidth;

  private ChunkWriter(
      StoredColumn column, Vector vector, CompressionCodec codec, CountingOutputStream file) {
    this.column = column;
    this.vector = vector;
    this.codec = codec;
    this.file = file;
  }

  /** Writes the pages, and returns their entry for the footer. */
  static ColumnChunk write(
      StoredColumn column, Vector vector, CompressionCodec codec, CountingOutputStream file)
      throws IOException {
    return new ChunkWriter(column, vector, codec, file).write();
  }

  private ColumnChunk write() throws IOException {
    long start = file.getCount();
    int[] ids = vector instanceof TextVector text ? writeDictionary(text) : null;
    long dataStart = file.getCount();
    int row = 0;
    while (row < vector.size()) {
      row = writeDataPage(row, ids);
    }
    ColumnMetaData metadata =
        new ColumnMetaData(
                column.element().getType(),
                ids == null
                    ? List.of(Encoding.RLE, Encoding.PLAIN)
                    : List.of(Encoding.RLE, Encoding.PLAIN, Encoding.RLE_DICTIONARY),
                List.of(column.name()),
                codec,
                vector.size(),
                unpackedBytes,
                file.getCount() - start,
                dataStart)
            .setStatistics(ChunkStatistics.of(column, vector));
    if (ids != null) {
      metadata.setDictionary_page_offset(start);
    }
    return new ColumnChunk(0).setMeta_data(metadata);
  }

  /** Writes a dictionary and returns each row's id, or returns null if that would not pay. */
  private int @Nullable [] writeDictionary(TextVector text) throws IOException {
    Map<String, Integer> entries = new HashMap<>();
    int[] ids = new int[text.size()];
    for (int row = 0; row < ids.length; row++) {
      String value = text.get(row);
      Integer id = value == null ? Integer.valueOf(0) : entries.get(value);
      if (id == null) {
        id = entries.size();
        entries.put(value, id);
        column.write(text, row, page);
        if (page.size() > BYTES_PER_PAGE || 2 * entries.size() > ids.length) {
          return null;
        }
      }
      ids[row] = id;
    }
    if (entries.isEmpty()) {
      return null;
    }
    idWidth = Integer.SIZE - Integer.numberOfLeadingZeros(Math.max(1, entries.size() - 1));
    writePage(
        new PageHeader()
            .setType(PageType.DICTIONARY_PAGE)
            .setDictionary_page_header(new DictionaryPageHeader(entries.size(), Encoding.PLAIN)));
    return ids;
  }

  /** Writes a page from a row on, and returns the row after it. */
  private int writeDataPage(int first, int @Nullable [] ids) throws IOException {
    int most = Math.min(ROWS_PER_PAGE, vector.size() - first);
    boolean truths = column.type().kind() == Type.Kind.BOOLEAN;
    int[] levels = new int[most];
    int[] numbers = new int[most];
    int present = 0;
    int rows = 0;
    values.clear();
    for (; rows < most && values.size() < BYTES_PER_PAGE; rows++) {
      int row = first + rows;
      if (vector.isNull(row)) {
        continue;
      }
      levels[rows] = 1;
      if (ids != null) {
        numbers[present++] = ids[row];
      } else if (truths) {
        numbers[present++] = (int) ((LongVector) vector).values()[row];
      } else {
        column.write(vector, row, values);
      }
    }
    if (ids != null) {
      values.write(idWidth, 1);
      values.writeRun(numbers, present, idWidth);
    } else if (truths) {
      values.pack(numbers, present, 1);
    }
    PageOutput levelBytes = new PageOutput();
    levelBytes.writeRun(levels, rows, 1);
    page.clear();
    page.write(levelBytes.size(), Integer.BYTES);
    page.write(levelBytes.bytes(), levelBytes.size());
    page.write(values.bytes(), values.size());
    Encoding encoding = ids == null ? Encoding.PLAIN : Encoding.RLE_DICTIONARY;
    writePage(
        new PageHeader()
            .setType(PageType.DATA_PAGE)
            .setData_page_header(new DataPageHeader(rows, encoding, Encoding.RLE, Encoding.RLE)));
    return first + rows;
  }

  private void writePage(PageHeader header) throws IOException {
    if (page.size() > PageFetcher.MOST_PAGE_BYTES) {
      throw new IOException(
          "a value in the column %s is over the limit of %s bytes that can be read back: 1 GiB or 1/8 of the Java heap"
              .formatted(Values.quote(column.name()), PageFetcher.MOST_PAGE_BYTES));
    }
    byte[] packed = PageCodecs.pack(codec, page.bytes(), page.size());
    CRC32 checksum = new CRC32();
    checksum.update(packed);
    long start = file.getCount();
    Util.writePageHeader(
        header
            .setUncompressed_page_size(page.size())
            .setCompressed_page_size(packed.length)
            .setCrc((int) checksum.getValue()),
        file);
    unpackedBytes += file.getCount() - start + page.size();
    file.write(packed);
  }
}
