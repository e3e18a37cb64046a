package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DataFile.Bounds;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileMemo;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Resources;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Finds out whether a file's times ascend and, if so, which of them each piece holds. */
final class PieceTimes {
  private static final FileMemo<Optional<List<TimeRange>>> FINDINGS = new FileMemo<>();

  private PieceTimes() {}

  /**
   * Returns each piece's range, or nothing if a time descends or is NULL. Unless the file declares
   * its order, the column is read once to be sure.
   */
  static Optional<List<TimeRange>> of(DataFile file, int column, FileThreads threads) {
    List<TimeRange> stated = new ArrayList<>();
    boolean declared = file.declaresAscending(column);
    for (int piece = 0; piece < file.pieces(); piece++) {
      Bounds bounds = file.bounds(piece, column);
      declared &= bounds != null && !bounds.nullable();
      if (bounds != null
          && !extend(stated, new TimeRange((Long) bounds.least(), (Long) bounds.greatest()))) {
        return Optional.empty();
      }
    }
    if (declared) {
      return Optional.of(stated);
    }
    try {
      return FINDINGS.get(
          file.stamp(), file.interpretation(column), () -> read(file, column, threads));
    } catch (LockstepException e) {
      if (e.code() == Code.CANCELLED || e.code() == Code.TIMED_OUT) {
        throw e;
      }
      // The fault is reported to the queries that read this column, and spares the others.
      return Optional.empty();
    }
  }

  private static Optional<List<TimeRange>> read(DataFile file, int column, FileThreads threads) {
    List<TimeRange> ranges = new ArrayList<>();
    DecodeBuffers.Pool pool = new DecodeBuffers.Pool();
    try (DataFile.Handle handle = file.open(new int[] {column}, Resources.DEFAULT_BATCH_SIZE);
        OrderedTasks<Optional<TimeRange>> tasks = new OrderedTasks<>(threads)) {
      int next = 0;
      while (ranges.size() < file.pieces()) {
        while (next < file.pieces() && !tasks.isFull()) {
          DecodeBuffers buffers = pool.borrow();
          BatchReader times = handle.read(next++, buffers);
          tasks.add(
              () -> {
                Optional<TimeRange> range = ascendingRange(times);
                buffers.release();
                return range;
              });
        }
        Optional<TimeRange> range = tasks.take();
        if (range.isEmpty() || !extend(ranges, range.get())) {
          return Optional.empty();
        }
      }
    }
    return Optional.of(List.copyOf(ranges));
  }

  private static Optional<TimeRange> ascendingRange(BatchReader times) {
    long first = Long.MAX_VALUE;
    long last = Long.MIN_VALUE;
    for (Batch batch = times.next(); batch != null; batch = times.next()) {
      LongVector vector = (LongVector) batch.column(0);
      long[] values = vector.values();
      first = Math.min(first, values[0]);
      for (int row = 0; row < vector.size(); row++) {
        if (values[row] < last || vector.isNull(row)) {
          return Optional.empty();
        }
        last = values[row];
      }
    }
    return Optional.of(new TimeRange(first, last));
  }

  /** Adds a range, and returns whether it follows those before it. */
  private static boolean extend(List<TimeRange> ranges, TimeRange next) {
    boolean follows = ranges.isEmpty() || ranges.get(ranges.size() - 1).last() <= next.first();
    ranges.add(next);
    return follows;
  }
}
