package dev.lockstep.adapter.internal.memory;

import com.google.common.base.Suppliers;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.adapter.internal.scan.SortedTimes;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of some of a supertable's children at one moment, merged by time; at equal times the
 * older child comes first. The merge is done a {@link MergedSlice} at a time, when a query first
 * reaches it. Merged slices are kept for later queries for as long as there is memory to spare.
 */
final class MergedSource implements ResidentSource, PartitionedSource {
  /** A slice visits every child, so it should hold several rows of each. */
  private static final int MIN_ROWS_PER_CHILD = 8;

  private static final int MIN_SLICE_SIZE = 16 * TableChunks.SIZE;
  private static final int SAMPLES_PER_SLICE = 64;
  private static final int MAX_SELECTIONS = 16;

  private final TableLayout layout;
  private final List<Child> children;
  private final BooleanSupplier current;
  private final long size;

  /** The times at which the second and later slices begin. */
  private final long[] starts;

  private final Supplier<Batch> partitions = Suppliers.memoize(this::listPartitions);
  private final Cache<Integer, MergedSlice> slices = CacheBuilder.newBuilder().softValues().build();
  private final Cache<BitSet, Source> selections =
      CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(MAX_SELECTIONS).build();

  /** A child table, and its rows at this moment. */
  record Child(BaseTable table, TableChunks rows) {}

  MergedSource(TableLayout layout, List<Child> children, BooleanSupplier current) {
    this.layout = layout;
    this.children = children;
    this.current = current;
    this.size = children.stream().mapToLong(child -> child.rows().size()).sum();
    this.starts = sampleStarts();
  }

  /** Finds slices of about equal size from the times of every so many rows. */
  private long[] sampleStarts() {
    long sliceSize = Math.max(MIN_SLICE_SIZE, (long) MIN_ROWS_PER_CHILD * children.size());
    int count = (int) (size / sliceSize);
    if (count < 2) {
      return new long[0];
    }
    long[] samples = new long[count * SAMPLES_PER_SLICE];
    long stride = size / samples.length;
    Iterator<Child> remaining = children.iterator();
    TableChunks rows = remaining.next().rows();
    long rowsBefore = 0;
    for (int i = 0; i < samples.length; i++) {
      // Children often have equal sizes, so a fixed stride could meet the same time in each.
      long row = i * stride + Math.floorMod(i * 0x9E3779B97F4A7C15L >>> 16, stride);
      while (row >= rowsBefore + rows.size()) {
        rowsBefore += rows.size();
        rows = remaining.next().rows();
      }
      samples[i] = rows.time(row - rowsBefore);
    }
    Arrays.sort(samples);
    return IntStream.range(1, count)
        .mapToLong(slice -> samples[slice * SAMPLES_PER_SLICE])
        .filter(start -> start > samples[0])
        .distinct()
        .toArray();
  }

  @Override
  public List<Column> columns() {
    return layout.columns();
  }

  @Override
  public int timeColumn() {
    return layout.declaredTime();
  }

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public long rowCount() {
    return size;
  }

  @Override
  public boolean isCurrent() {
    return current.getAsBoolean();
  }

  @Override
  public long[] cuts(int parts) {
    int count = Math.min(parts, starts.length + 1);
    return IntStream.range(1, count)
        .mapToLong(part -> starts[(int) ((long) part * (starts.length + 1) / count) - 1])
        .toArray();
  }

  @Override
  public List<Integer> partitionColumns() {
    return IntStream.range(layout.storedWidth(), columns().size()).boxed().toList();
  }

  @Override
  public Batch partitions() {
    return partitions.get();
  }

  private Batch listPartitions() {
    BatchBuilder builder = new BatchBuilder(layout.types(partitionColumns()), children.size());
    for (Child child : children) {
      for (int column = layout.storedWidth(); column < columns().size(); column++) {
        builder.column(column - layout.storedWidth()).add(child.table().constant(column));
      }
      builder.endRow();
    }
    return builder.build();
  }

  @Override
  public Source select(BitSet parts) {
    return selections
        .asMap()
        .computeIfAbsent(
            parts,
            key ->
                new MergedSource(layout, key.stream().mapToObj(children::get).toList(), current));
  }

  @Override
  public BatchReader read(ScanRequest request) {
    TimeRange range = request.range();
    int last = sliceAt(range.last());
    return new BatchReader() {
      private int next = sliceAt(range.first());
      private Iterator<Batch> batches = Collections.emptyIterator();

      @Override
      public @Nullable Batch next() {
        while (!batches.hasNext() && next <= last) {
          request.checkCancelled();
          batches = slice(next++).read(request.columns()).iterator();
        }
        return batches.hasNext() ? batches.next() : null;
      }
    };
  }

  private int sliceAt(long time) {
    int index = SortedTimes.firstAtOrAfter(starts, starts.length, time);
    return index < starts.length && starts[index] == time ? index + 1 : index;
  }

  private MergedSlice slice(int index) {
    TimeRange range =
        new TimeRange(
            index == 0 ? Long.MIN_VALUE : starts[index - 1],
            index == starts.length ? Long.MAX_VALUE : starts[index] - 1);
    MergedSlice known = slices.getIfPresent(index);
    if (known != null) {
      return known;
    }
    MergedSlice merged = new MergedSlice(layout, children, partitions, range);
    slices.put(index, merged);
    return merged;
  }
}
