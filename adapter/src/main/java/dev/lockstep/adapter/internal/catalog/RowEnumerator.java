package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rel.internal.type.RuntimeValues;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.calcite.DataContext;
import org.apache.calcite.linq4j.Enumerator;
import org.jspecify.annotations.Nullable;

/** Gives a source's rows to stock Calcite, whose times are wall-clock milliseconds. */
final class RowEnumerator implements Enumerator<@Nullable Object[]> {
  private final List<Type> types;
  private final ZoneId zone;
  private final @Nullable AtomicBoolean cancelled;
  private final Cancellation cancellation = new Cancellation(Duration.ZERO);
  private final BatchReader reader;
  private Batch batch = new Batch(0);
  private int row = -1;

  RowEnumerator(String table, Source source, ZoneId zone, DataContext context) {
    this.types = source.columns().stream().map(Column::type).toList();
    this.zone = zone;
    this.cancelled = DataContext.Variable.CANCEL_FLAG.get(context);
    Execution execution =
        new Execution(Resources.defaults(), List.of(), Instant.now(), cancellation);
    this.reader = ScanOperator.readAll(table, source, execution);
  }

  @Override
  public boolean moveNext() {
    if (++row < batch.size()) {
      return true;
    }
    if (cancelled != null && cancelled.get()) {
      cancellation.cancel();
    }
    Batch next = reader.next();
    batch = next == null ? new Batch(0) : next;
    row = 0;
    return next != null;
  }

  @Override
  public @Nullable Object[] current() {
    @Nullable Object[] values = new Object[types.size()];
    for (int column = 0; column < values.length; column++) {
      Object value = batch.column(column).get(row);
      values[column] =
          value == null ? null : RuntimeValues.WALL_CLOCK.toCalcite(value, types.get(column), zone);
    }
    return values;
  }

  @Override
  public void reset() {
    throw new UnsupportedOperationException("a scan cannot be rewound");
  }

  @Override
  public void close() {
    reader.close();
  }
}
