package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.ObjectVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads a source without trusting it: a batch of the wrong shape, a row out of the declared order
 * or any other failure ends the query with a message that names the table.
 */
final class CheckedReader implements BatchReader {
  private final String table;
  private final ScanRequest request;
  private final List<Column> columns;
  private final int time;
  private final BatchReader input;
  private long latest = Long.MIN_VALUE;

  /** Starts reading; {@code time} is the requested column that must ascend, or -1. */
  CheckedReader(String table, Source source, ScanRequest request, int time) {
    this.table = table;
    this.request = request;
    this.columns = request.columns().stream().map(source.columns()::get).toList();
    this.time = time;
    this.input = guard(table, () -> source.read(request));
  }

  @Override
  public @Nullable Batch next() {
    request.checkCancelled();
    Batch batch = CheckedReader.<@Nullable Batch>guard(table, input::next);
    if (batch != null) {
      checkShape(batch);
      if (time >= 0) {
        checkOrder((LongVector) batch.column(time));
      }
    }
    return batch;
  }

  private void checkShape(Batch batch) {
    if (batch.width() != columns.size()) {
      throw fault("gave " + batch.width() + " columns when asked for " + columns.size());
    }
    for (int i = 0; i < columns.size(); i++) {
      Column column = columns.get(i);
      Class<? extends Vector> expected =
          switch (column.type().storage()) {
            case LONG -> LongVector.class;
            case DOUBLE -> DoubleVector.class;
            case TEXT -> TextVector.class;
            case OBJECT -> ObjectVector.class;
          };
      if (!expected.isInstance(batch.column(i))) {
        throw fault("must give the column " + column.name() + " as " + expected.getSimpleName());
      }
    }
  }

  private void checkOrder(LongVector vector) {
    long[] times = vector.values();
    long previous = latest;
    for (int row = 0; row < vector.size(); row++) {
      if (vector.isNull(row) || times[row] < previous) {
        throw fault(
            "declares that it is ordered by "
                + columns.get(time).name()
                + (vector.isNull(row) ? ", but a time is NULL" : ", but a time goes backwards")
                + "; without that declaration Lockstep would sort it");
      }
      previous = times[row];
    }
    latest = previous;
  }

  private LockstepException fault(String what) {
    return new LockstepException(Code.STORAGE, "The source of " + table + " " + what);
  }

  private static <T extends @Nullable Object> T guard(String table, Supplier<T> call) {
    try {
      return call.get();
    } catch (LockstepException e) {
      throw e;
    } catch (RuntimeException e) {
      throw new LockstepException(Code.STORAGE, "Cannot read " + table + ": " + e, e);
    }
  }

  @Override
  public void close() {
    input.close();
  }
}
