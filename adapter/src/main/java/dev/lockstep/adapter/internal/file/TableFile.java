package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.io.Flaw;
import dev.lockstep.adapter.internal.io.SkippedRows;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A file with the columns of its table. Those that it has are converted where their types differ,
 * and the others are the values in its path, or NULL.
 */
final class TableFile implements DataFile {
  private final DataFile file;
  private final List<Column> columns;
  private final List<Column> fileColumns;
  private final ZoneId zone;

  /** For each of the table's columns, its index in the file, or -1. */
  private final int[] origins;

  private final @Nullable Object[] constants;

  TableFile(
      DataFile file, Map<String, @Nullable String> partition, FileTableSchema schema, ZoneId zone) {
    this.file = file;
    this.columns = schema.columns();
    this.fileColumns = file.columns();
    this.zone = zone;
    origins = new int[columns.size()];
    Arrays.fill(origins, -1);
    for (int index = 0; index < fileColumns.size(); index++) {
      origins[schema.indexOf(fileColumns.get(index).name())] = index;
    }
    constants = new Object[columns.size()];
    for (Map.Entry<String, @Nullable String> entry : partition.entrySet()) {
      int column = schema.indexOf(entry.getKey());
      constants[column] = origins[column] < 0 ? cast(entry.getValue(), Type.TEXT, column) : null;
    }
  }

  @Override
  public FileStamp stamp() {
    return file.stamp();
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int pieces() {
    return file.pieces();
  }

  @Override
  public long rows(int piece) {
    return file.rows(piece);
  }

  @Override
  public long workingBytes(int piece, int[] wanted) {
    return file.workingBytes(piece, stored(wanted));
  }

  @Override
  public boolean isSeekable() {
    return file.isSeekable();
  }

  @Override
  public boolean lacks(int column) {
    return origins[column] < 0 && constants[column] == null;
  }

  @Override
  public @Nullable ZoneId localZone(int column) {
    return isUnconverted(column) ? file.localZone(origins[column]) : null;
  }

  @Override
  public @Nullable Flaw causeOfText(int column) {
    return origins[column] < 0 ? null : file.causeOfText(origins[column]);
  }

  @Override
  public SkippedRows skipped() {
    return file.skipped();
  }

  /** Returns the value of a column that the file does not store. */
  @Nullable Object constant(int column) {
    return constants[column];
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    Object constant = constants[column];
    if (constant != null) {
      return new Bounds(constant, constant, false);
    }
    return isUnconverted(column) ? file.bounds(piece, origins[column]) : null;
  }

  @Override
  public boolean hasExactBounds(int piece, int column) {
    return constants[column] != null
        || (isUnconverted(column) && file.hasExactBounds(piece, origins[column]));
  }

  @Override
  public long values(int piece, int column) {
    if (origins[column] < 0) {
      return constants[column] == null ? 0 : file.rows(piece);
    }
    return isUnconverted(column) ? file.values(piece, origins[column]) : -1;
  }

  @Override
  public boolean declaresAscending(int column) {
    return constants[column] != null
        || (isUnconverted(column) && file.declaresAscending(origins[column]));
  }

  @Override
  public Object interpretation(int column) {
    Object origin =
        origins[column] < 0
            ? Arrays.asList(constants[column])
            : file.interpretation(origins[column]);
    return List.of(origin, columns.get(column).type(), zone);
  }

  @Override
  public Handle open(int[] wanted, int batchSize) {
    return open(wanted, batchSize, List.of());
  }

  @Override
  public Handle open(int[] wanted, int batchSize, List<ValueFilter> filters) {
    List<ValueFilter> own =
        filters.stream()
            .filter(filter -> isUnconverted(filter.column()))
            .map(filter -> filter.at(origins[filter.column()]))
            .toList();
    int[] stored = stored(wanted);
    List<Integer> positions = Arrays.stream(stored).boxed().toList();
    int[] sources = Arrays.stream(wanted).map(c -> positions.indexOf(origins[c])).toArray();
    Handle handle = stored.length == 0 ? null : file.open(stored, batchSize, own);
    return new Handle() {
      @Override
      public BatchReader read(int piece, DecodeBuffers buffers) {
        BatchReader rows =
            handle == null ? count(file.rows(piece), batchSize) : handle.read(piece, buffers);
        return Readers.map(rows, batch -> complete(batch, wanted, sources, buffers));
      }

      @Override
      public void close() {
        if (handle != null) {
          handle.close();
        }
      }
    };
  }

  private int[] stored(int[] wanted) {
    return Arrays.stream(wanted).map(c -> origins[c]).filter(c -> c >= 0).distinct().toArray();
  }

  /** Returns batches without columns. */
  private static BatchReader count(long rows, int batchSize) {
    return new BatchReader() {
      private long left = rows;

      @Override
      public @Nullable Batch next() {
        int size = (int) Math.min(left, batchSize);
        left -= size;
        return size == 0 ? null : new Batch(size);
      }
    };
  }

  private Batch complete(Batch batch, int[] wanted, int[] sources, DecodeBuffers buffers) {
    Vector[] vectors = new Vector[wanted.length];
    for (int i = 0; i < wanted.length; i++) {
      vectors[i] =
          sources[i] < 0
              ? repeat(wanted[i], batch.size(), buffers)
              : convert(batch.column(sources[i]), wanted[i]);
    }
    return new Batch(batch.size(), vectors);
  }

  private Vector repeat(int column, int rows, DecodeBuffers buffers) {
    if (constants[column] instanceof String text) {
      return buffers.textCodes(columns.get(column).name()).repeat(text, rows);
    }
    VectorBuilder one = new VectorBuilder(columns.get(column).type(), 1);
    one.add(constants[column]);
    return one.build().gather(new int[rows], rows);
  }

  private Vector convert(Vector vector, int column) {
    if (isUnconverted(column)) {
      return vector;
    }
    Type from = fileColumns.get(origins[column]).type();
    VectorBuilder converted = new VectorBuilder(columns.get(column).type(), vector.size());
    for (int row = 0; row < vector.size(); row++) {
      converted.add(cast(vector.get(row), from, column));
    }
    return converted.build();
  }

  private boolean isUnconverted(int column) {
    if (origins[column] < 0) {
      return false;
    }
    Type from = fileColumns.get(origins[column]).type();
    Type to = columns.get(column).type();
    return from.equals(to)
        || (from.equals(Type.INTEGER) && to.equals(Type.BIGINT))
        || (from.equals(Type.REAL) && to.equals(Type.DOUBLE));
  }

  private @Nullable Object cast(@Nullable Object value, Type from, int column) {
    try {
      Type to = columns.get(column).type();
      if (value instanceof Long ticks
          && from.kind() == Kind.TIMESTAMP
          && to.kind() == Kind.TIMESTAMP) {
        return OpenEnds.rescale(ticks, from.precision(), to.precision());
      }
      return Values.cast(value, from, to, zone);
    } catch (LockstepException e) {
      throw FileErrors.unreadable(
          stamp().path(),
          "in the column " + Values.quote(columns.get(column).name()) + ": " + e.getMessage());
    }
  }
}
