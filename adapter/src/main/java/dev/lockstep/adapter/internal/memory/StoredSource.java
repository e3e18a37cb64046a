package dev.lockstep.adapter.internal.memory;

import com.google.common.primitives.Ints;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.internal.scan.PiecewiseSource;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.adapter.internal.scan.ScanAdvice;
import dev.lockstep.adapter.internal.scan.Share;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a {@link BaseTable} at one moment. Readers get the table's own chunks. */
final class StoredSource implements ResidentSource, PiecewiseSource {
  private final BaseTable table;
  private final TableLayout layout;
  private final TableChunks chunks;
  private final Map<Integer, Vector> attributes;
  private final BooleanSupplier current;
  private final Map<Integer, Vector> constants = new ConcurrentHashMap<>();

  StoredSource(
      BaseTable table,
      TableChunks chunks,
      Map<Integer, Vector> attributes,
      BooleanSupplier current) {
    this.table = table;
    this.layout = table.layout();
    this.chunks = chunks;
    this.attributes = attributes;
    this.current = current;
  }

  @Override
  public List<Column> columns() {
    return layout.columns();
  }

  @Override
  public int timeColumn() {
    return isOrdered() ? chunks.ascendingColumn() : layout.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return chunks.ascendingColumn() >= 0;
  }

  @Override
  public long rowCount() {
    return chunks.size();
  }

  @Override
  public boolean isCurrent() {
    return current.getAsBoolean();
  }

  @Override
  public TimeRange span() {
    long size = chunks.size();
    return isOrdered() && size > 0
        ? new TimeRange(chunks.time(0), chunks.time(size - 1))
        : TimeRange.ALL;
  }

  @Override
  public long mostValues(int column) {
    if (column >= layout.storedWidth()) {
      return 1;
    }
    Vector bySeries = attributes.get(column);
    return bySeries == null
        ? chunks.mostValues(column)
        : IntStream.range(0, bySeries.size()).mapToObj(bySeries::get).distinct().count();
  }

  @Override
  public long[] cuts(int parts) {
    long size = chunks.size();
    int count = isOrdered() ? (int) Math.min(parts, size / TableChunks.MIN_PART_SIZE) : 0;
    // A cut at the start of a chunk leaves no chunk to be split.
    return IntStream.range(1, count)
        .mapToLong(part -> chunks.time(chunks.start(chunks.chunkOf(size * part / count))))
        .distinct()
        .toArray();
  }

  /** In memory the time costs nothing to read, so an ordered table is always cut by it. */
  @Override
  public int pieces(boolean anyOrder) {
    return isOrdered() ? 0 : (int) (chunks.size() / TableChunks.MIN_PART_SIZE);
  }

  @Override
  public BatchReader read(ScanRequest request) {
    int[] columns = Ints.toArray(request.columns());
    Share share = ScanAdvice.of(request).share();
    int all = chunks.batches().size();
    int first =
        share != null
            ? (int) (share.from() * all)
            : isOrdered() ? chunks.firstChunkReaching(request.range().first()) : 0;
    int end = share == null ? all : (int) (share.to() * all);
    return new BatchReader() {
      private int next = first;

      @Override
      public @Nullable Batch next() {
        if (next == end) {
          return null;
        }
        Batch chunk = chunks.batches().get(next++);
        Vector[] vectors = new Vector[columns.length];
        for (int i = 0; i < vectors.length; i++) {
          vectors[i] = column(chunk, columns[i]);
        }
        return new Batch(chunk.size(), vectors);
      }
    };
  }

  private Vector column(Batch chunk, int column) {
    if (column >= layout.storedWidth()) {
      Vector constant = constants.computeIfAbsent(column, this::repeat);
      return constant.size() == chunk.size() ? constant : constant.slice(0, chunk.size());
    }
    Vector bySeries = attributes.isEmpty() ? null : attributes.get(column);
    if (bySeries == null) {
      return chunk.column(column);
    }
    long[] series = ((LongVector) chunk.column(layout.storedWidth())).values();
    int[] rows = new int[chunk.size()];
    for (int row = 0; row < rows.length; row++) {
      rows[row] = (int) series[row];
    }
    return bySeries.gather(rows, rows.length);
  }

  private Vector repeat(int column) {
    VectorBuilder value = new VectorBuilder(layout.columns().get(column).type(), 1);
    value.add(table.constant(column));
    int size = (int) Math.min(TableChunks.SIZE, chunks.size());
    return value.build().gather(new int[size], size);
  }
}
