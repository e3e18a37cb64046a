package dev.lockstep.adapter.internal.parquet;

import com.google.common.math.LongMath;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.parquet.ParquetField.Form;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Chunk;
import dev.lockstep.adapter.internal.parquet.ParquetFooter.Group;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A Parquet file whose footer has been read. Its pieces are its row groups. */
final class ParquetFile implements DataFile {
  private static final FileMemo<ParquetFooter> FOOTERS = new FileMemo<>();

  /** Batches of long texts have fewer rows, so as to stay near this size. */
  private static final long BYTES_PER_BATCH = 4 << 20;

  private final FileStamp stamp;
  private final ParquetFooter footer;
  private final List<ParquetField> fields;
  private final ZoneId zone;

  ParquetFile(FileStamp stamp, FileOptions options, ZoneId zone) {
    Map<String, Type> declared = options.types();
    this.stamp = stamp;
    this.footer = FOOTERS.get(stamp, ParquetFooter.class, () -> ParquetFooter.read(stamp));
    this.fields =
        footer.fields().stream().map(f -> f.with(options, declared.get(f.name()))).toList();
    this.zone = zone;
  }

  @Override
  public FileStamp stamp() {
    return stamp;
  }

  @Override
  public List<Column> columns() {
    return fields.stream().map(field -> new Column(field.name(), field.type())).toList();
  }

  @Override
  public boolean isUntyped(int column) {
    return fields.get(column).meaning().form() == Form.UNTYPED;
  }

  @Override
  public int pieces() {
    return footer.groups().size();
  }

  @Override
  public long rows(int piece) {
    return footer.groups().get(piece).rows();
  }

  @Override
  public boolean isSeekable() {
    return true;
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    Bounds stored = footer.groups().get(piece).chunks().get(column).bounds();
    ParquetField field = fields.get(column);
    if (stored == null || field.type().storage() != Type.Storage.LONG) {
      return field.type().equals(Type.TEXT) ? stored : null;
    }
    long shift = 0;
    if (field.meaning().form() == Form.LOCAL) {
      // Where clocks are put forward, the order of their readings is not that of the instants.
      if (!zone.getRules().isFixedOffset()) {
        return null;
      }
      long seconds = zone.getRules().getOffset(Instant.EPOCH).getTotalSeconds();
      shift = seconds * Timestamps.ticksPerSecond(field.type().precision());
    }
    long factor = field.meaning().factor();
    return new Bounds(
        ticks(stored.least(), factor, shift),
        ticks(stored.greatest(), factor, shift),
        stored.nullable());
  }

  private static long ticks(Object stored, long factor, long shift) {
    return LongMath.saturatedSubtract(LongMath.saturatedMultiply((Long) stored, factor), shift);
  }

  @Override
  public boolean declaresAscending(int column) {
    return footer.groups().stream().allMatch(g -> g.ascendingLeaf() == fields.get(column).leaf());
  }

  @Override
  public Object interpretation(int column) {
    return List.of(fields.get(column), zone);
  }

  @Override
  public Handle open(int[] columns, int batchSize) {
    FileChannel channel;
    try {
      channel = FileChannel.open(stamp.path());
    } catch (IOException e) {
      throw FileErrors.unreadable(stamp.path(), e);
    }
    Handle handle =
        new Handle() {
          @Override
          public BatchReader read(int piece, DecodeBuffers buffers) {
            return new GroupReader(
                channel, footer.groups().get(piece), columns, batchSize, buffers);
          }

          @Override
          public void close() {
            FileErrors.close(stamp.path(), channel);
          }
        };
    try {
      requireUnchanged();
      return handle;
    } catch (RuntimeException e) {
      handle.close();
      throw e;
    }
  }

  private void requireUnchanged() {
    if (!FileStamp.of(stamp.path()).equals(stamp)) {
      throw FileErrors.changed(stamp.path());
    }
  }

  /** Reads the columns of one row group in step. */
  private final class GroupReader implements BatchReader {
    private final List<ChunkReader> readers = new ArrayList<>();
    private final int[] columns;
    private final int batchSize;
    private long rowsLeft;

    GroupReader(
        FileChannel channel, Group group, int[] columns, int mostRows, DecodeBuffers buffers) {
      double bytesPerRow = 1;
      for (int column : columns) {
        Chunk chunk = group.chunks().get(column);
        ParquetField field = fields.get(column);
        PageFetcher pages =
            new PageFetcher(channel, chunk, footer.dataEnd(), buffers, 2 * readers.size());
        readers.add(
            new ChunkReader(
                field, pages, new ParquetVectorMaker(field, zone, buffers), group.rows()));
        bytesPerRow += Math.max(Long.BYTES, (double) chunk.unpackedBytes() / group.rows());
      }
      this.columns = columns;
      this.batchSize = (int) Math.max(1, Math.min(mostRows, BYTES_PER_BATCH / bytesPerRow));
      this.rowsLeft = group.rows();
    }

    @Override
    public @Nullable Batch next() {
      int rows = (int) Math.min(rowsLeft, batchSize);
      if (rows == 0) {
        return null;
      }
      rowsLeft -= rows;
      Vector[] vectors = new Vector[columns.length];
      for (int i = 0; i < vectors.length; i++) {
        try {
          vectors[i] = readers.get(i).read(rows);
        } catch (IOException e) {
          throw FileErrors.unreadable(stamp.path(), e);
        } catch (MalformedParquet e) {
          requireUnchanged();
          String name = Values.quote(fields.get(columns[i]).name());
          throw FileErrors.unreadable(stamp.path(), e.problem() + " (column " + name + ")");
        }
      }
      return new Batch(rows, vectors);
    }
  }
}
