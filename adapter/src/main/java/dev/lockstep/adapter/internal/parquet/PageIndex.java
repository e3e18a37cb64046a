package dev.lockstep.adapter.internal.parquet;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.StableFile;
import java.nio.ByteBuffer;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnIndex;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageLocation;
import org.jspecify.annotations.Nullable;
import shaded.parquet.org.apache.thrift.TBase;

/** Where a file keeps the bounds of each page of a chunk, and the rows at which the pages begin. */
record PageIndex(long boundsOffset, int boundsLength, long rowsOffset, int rowsLength) {
  private static final long MOST_BYTES = ParquetFooter.MOST_BYTES / 8;

  /** Returns null if the chunk has no index that can be used. */
  static @Nullable PageIndex of(ColumnChunk chunk, long dataEnd) {
    PageIndex index =
        new PageIndex(
            chunk.getColumn_index_offset(),
            chunk.getColumn_index_length(),
            chunk.getOffset_index_offset(),
            chunk.getOffset_index_length());
    return fits(index.boundsOffset, index.boundsLength, dataEnd)
            && fits(index.rowsOffset, index.rowsLength, dataEnd)
        ? index
        : null;
  }

  private static boolean fits(long offset, int length, long dataEnd) {
    return offset > 0 && length > 0 && length <= MOST_BYTES && offset <= dataEnd - length;
  }

  /**
   * Adds the rows of the pages whose stored bounds fail a test. An index that makes no sense rules
   * out nothing.
   */
  void ruleOut(
      StableFile file,
      ParquetField field,
      long rows,
      Predicate<Bounds> mayPass,
      RangeSet<Long> unwanted) {
    ColumnIndex bounds = new ColumnIndex();
    OffsetIndex places = new OffsetIndex();
    if (!read(file, boundsOffset, boundsLength, bounds)
        || !read(file, rowsOffset, rowsLength, places)) {
      return;
    }
    long[] starts =
        LongStream.concat(
                places.getPage_locations().stream().mapToLong(PageLocation::getFirst_row_index),
                LongStream.of(rows))
            .toArray();
    int pages = starts.length - 1;
    if (starts[0] != 0
        || IntStream.range(0, pages).anyMatch(page -> starts[page] >= starts[page + 1])
        || bounds.getNull_pagesSize() != pages
        || bounds.getMin_valuesSize() != pages
        || bounds.getMax_valuesSize() != pages) {
      return;
    }
    for (int page = 0; page < pages; page++) {
      boolean nullable =
          field.definedLevel() > 0
              && (bounds.getNull_countsSize() != pages || bounds.getNull_counts().get(page) != 0);
      boolean withoutNan =
          bounds.getNan_countsSize() == pages && bounds.getNan_counts().get(page) == 0;
      Bounds stored =
          bounds.getNull_pages().get(page)
              ? null
              : StoredBounds.of(
                  bytes(bounds.getMin_values().get(page)),
                  bytes(bounds.getMax_values().get(page)),
                  nullable,
                  withoutNan,
                  field);
      if (stored != null && !mayPass.test(stored)) {
        unwanted.add(Range.closedOpen(starts[page], starts[page + 1]));
      }
    }
  }

  private static boolean read(StableFile file, long offset, int length, TBase<?, ?> structure) {
    byte[] bytes = new byte[length];
    file.read(offset, bytes, length);
    return ThriftReader.read(structure, bytes, length) >= 0;
  }

  private static byte[] bytes(ByteBuffer value) {
    byte[] bytes = new byte[value.remaining()];
    value.duplicate().get(bytes);
    return bytes;
  }
}
