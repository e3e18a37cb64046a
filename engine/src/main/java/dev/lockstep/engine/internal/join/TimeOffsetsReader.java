package dev.lockstep.engine.internal.join;

import com.google.common.math.LongMath;
import com.google.common.primitives.Longs;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link TimeOffsetsOperator} by merging one cursor for each offset. The cursors share a
 * buffer of the rows that the smallest offset has passed and the largest has not.
 */
final class TimeOffsetsReader implements BatchReader {
  private final List<Type> types;
  private final int timeColumn;
  private final long[] offsets;
  private final Execution execution;
  private final TimeRange range;
  private final BatchReader input;
  private final TimedRows stream;
  private final MemoryPool.Reservation memory;
  private final Footprint footprint;
  private final Deque<Batch> timeless = new ArrayDeque<>();
  private int timelessOffset;

  /** By offset, its next row in the buffer. */
  private final int[] cursors;

  /** A binary heap of the offsets that have a next row, by its moved time. */
  private final int[] heap;

  private final long[] heapTimes;
  private int heapSize;
  private Batch buffer;
  private boolean ended;

  TimeOffsetsReader(
      TimeOffsetsOperator operator, BatchReader input, Execution execution, TimeRange range) {
    this.types = operator.input().types();
    this.timeColumn = operator.timeColumn();
    this.offsets = Longs.toArray(operator.offsets());
    this.execution = execution;
    this.range = range;
    this.input = input;
    this.stream = new TimedRows(input, timeColumn, execution, timeless::add);
    this.memory = execution.memory().reserve("The horizon join");
    this.footprint = new Footprint(execution);
    this.cursors = new int[offsets.length];
    this.heap = new int[offsets.length];
    this.heapTimes = new long[offsets.length];
    this.buffer = Readers.combine(types, List.of());
  }

  @Override
  public @Nullable Batch next() {
    execution.checkCancelled();
    while (timeless.isEmpty() && !ended && cursors[0] == buffer.size()) {
      refill();
    }
    if (!timeless.isEmpty()) {
      return nextTimeless();
    }
    return heapSize > 0 && heapTimes[0] <= range.last() ? merge() : null;
  }

  @Override
  public void close() {
    memory.close();
    input.close();
  }

  private Batch merge() {
    long[] times = TimeSearch.of(buffer, timeColumn);
    int capacity = (int) Math.min(execution.batchSize(), (long) buffer.size() * offsets.length);
    int[] rows = new int[capacity];
    long[] used = new long[capacity];
    long[] moved = new long[capacity];
    int count = 0;
    while (count < capacity && heapSize > 0 && heapTimes[0] <= range.last()) {
      int offset = heap[0];
      rows[count] = cursors[offset]++;
      used[count] = offsets[offset];
      moved[count++] = heapTimes[0];
      if (cursors[offset] < buffer.size()) {
        sink(0, offset, LongMath.saturatedAdd(times[cursors[offset]], offsets[offset]));
      } else if (ended) {
        heapSize--;
        sink(0, heap[heapSize], heapTimes[heapSize]);
      } else {
        break;
      }
    }
    return extend(buffer.gather(rows, count), used, new LongVector(moved, null, count));
  }

  /** Reads at least as many rows as it keeps, so that copying stays linear. */
  private void refill() {
    int first = cursors[offsets.length - 1];
    List<Batch> batches = new ArrayList<>();
    footprint.clear();
    int kept = buffer.size() - first;
    if (kept > 0) {
      batches.add(footprint.keep(buffer.slice(first, buffer.size())));
    }
    for (int added = 0; added <= kept && !ended; ) {
      ended = !stream.hasRow();
      if (!ended) {
        batches.add(footprint.keep(stream.batch()));
        memory.resize(footprint.bytesWithCopy(), footprint.inFlightBytes());
        added += stream.batch().size();
        stream.moveTo(stream.batch().size());
      }
    }

    buffer = Readers.combine(types, batches);
    long[] times = TimeSearch.of(buffer, timeColumn);
    heapSize = 0;
    for (int offset = 0; offset < offsets.length; offset++) {
      int row = cursors[offset] - first;
      if (range.first() > Long.MIN_VALUE) {
        long from = LongMath.saturatedSubtract(range.first(), offsets[offset]);
        row = TimeSearch.firstFrom(times, row, buffer.size(), from);
      }
      cursors[offset] = row;
      if (row < buffer.size()) {
        heap[heapSize] = offset;
        heapTimes[heapSize++] = LongMath.saturatedAdd(times[row], offsets[offset]);
      }
    }
    for (int place = heapSize / 2 - 1; place >= 0; place--) {
      sink(place, heap[place], heapTimes[place]);
    }
  }

  /** Puts an entry at or below a place in the heap. Among equal times, smaller offsets go first. */
  private void sink(int start, int offset, long time) {
    int place = start;
    for (int child = 2 * place + 1; child < heapSize; child = 2 * place + 1) {
      if (child + 1 < heapSize && precedes(child + 1, heap[child], heapTimes[child])) {
        child++;
      }
      if (!precedes(child, offset, time)) {
        break;
      }
      heap[place] = heap[child];
      heapTimes[place] = heapTimes[child];
      place = child;
    }
    heap[place] = offset;
    heapTimes[place] = time;
  }

  private boolean precedes(int place, int offset, long time) {
    return heapTimes[place] < time || (heapTimes[place] == time && heap[place] < offset);
  }

  private Batch nextTimeless() {
    Batch rows = timeless.element();
    long[] used = new long[rows.size()];
    Arrays.fill(used, offsets[timelessOffset]);
    timelessOffset = (timelessOffset + 1) % offsets.length;
    if (timelessOffset == 0) {
      timeless.remove();
    }
    return extend(rows, used, rows.column(timeColumn));
  }

  private static Batch extend(Batch rows, long[] used, Vector moved) {
    return JoinColumns.append(rows, new LongVector(used, null, rows.size()), moved);
  }
}
