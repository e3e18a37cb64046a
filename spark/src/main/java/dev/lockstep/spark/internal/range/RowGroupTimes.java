package dev.lockstep.spark.internal.range;

import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.filter2.compat.FilterCompat;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.ColumnChunkMetaData;
import org.apache.parquet.hadoop.metadata.ColumnPath;
import org.apache.parquet.internal.column.columnindex.ColumnIndex;
import org.apache.parquet.internal.column.columnindex.OffsetIndex;
import org.apache.parquet.internal.filter2.columnindex.ColumnIndexFilter;
import org.apache.parquet.internal.filter2.columnindex.ColumnIndexStore;
import org.apache.parquet.internal.filter2.columnindex.RowRanges;
import org.jspecify.annotations.Nullable;

/**
 * Turns the statistics of one row group into stretches. It reads an index only when that is asked
 * for, whereas Parquet's own store begins by reading one for every column.
 */
final class RowGroupTimes implements ColumnIndexStore {
  private final ParquetFileReader file;
  private final Map<ColumnPath, ColumnChunkMetaData> chunks;
  private final long rows;
  private final ColumnPath time;
  private final long microsPerTick;

  RowGroupTimes(ParquetFileReader file, BlockMetaData group, ColumnPath time, long microsPerTick) {
    this.file = file;
    this.chunks = Maps.uniqueIndex(group.getColumns(), ColumnChunkMetaData::getPath);
    this.rows = group.getRowCount();
    this.time = time;
    this.microsPerTick = microsPerTick;
  }

  List<TimeStretch> asOne() {
    Statistics<?> times = Objects.requireNonNull(chunks.get(time)).getStatistics();
    if (!times.hasNonNullValue()) {
      long first = times.getNumNulls() == rows ? TimeStretch.NULL_TIME : Long.MIN_VALUE;
      return List.of(new TimeStretch(first, TimeStretch.NULL_TIME, rows));
    }
    long first = micros(ByteBuffer.wrap(times.getMinBytes()));
    long last = micros(ByteBuffer.wrap(times.getMaxBytes()));
    return List.of(
        new TimeStretch(first, times.getNumNulls() == 0 ? last : TimeStretch.NULL_TIME, rows));
  }

  /** Returns the pages that a filter leaves, or the whole group if they have no index. */
  List<TimeStretch> byPage(FilterCompat.Filter filter) {
    ColumnIndex index = getColumnIndex(time);
    if (index == null) {
      return asOne();
    }
    RowRanges wanted = ColumnIndexFilter.calculateRowRanges(filter, this, chunks.keySet(), rows);
    OffsetIndex pages = getOffsetIndex(time);
    List<ByteBuffer> least = index.getMinValues();
    List<ByteBuffer> greatest = index.getMaxValues();
    List<Long> nulls = index.getNullCounts();
    List<TimeStretch> stretches = new ArrayList<>();
    for (int page = 0; page < pages.getPageCount(); page++) {
      long from = pages.getFirstRowIndex(page);
      long to = pages.getLastRowIndex(page, rows);
      if (wanted.isOverlapping(from, to)) {
        boolean onlyNulls = index.getNullPages().get(page);
        boolean someNulls = onlyNulls || nulls == null || nulls.get(page) != 0;
        stretches.add(
            new TimeStretch(
                onlyNulls ? TimeStretch.NULL_TIME : micros(least.get(page)),
                someNulls ? TimeStretch.NULL_TIME : micros(greatest.get(page)),
                to - from + 1));
      }
    }
    return stretches;
  }

  private long micros(ByteBuffer ticks) {
    return LongMath.saturatedMultiply(
        ticks.order(ByteOrder.LITTLE_ENDIAN).getLong(0), microsPerTick);
  }

  @Override
  public @Nullable ColumnIndex getColumnIndex(ColumnPath column) {
    try {
      return file.readColumnIndex(chunks.get(column));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public OffsetIndex getOffsetIndex(ColumnPath column) {
    try {
      OffsetIndex index = file.readOffsetIndex(chunks.get(column));
      if (index == null) {
        throw new MissingOffsetIndexException(column);
      }
      return index;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
