package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An input of a join that returns given rows, and counts the rows read and the readers left open.
 */
final class ListOperator implements Operator {
  static final int ID = 0;
  static final int TIME = 1;
  static final int NAME = 2;
  static final int NUMBER = 3;
  static final int VALUE = 4;
  static final int OFFSET = 5;
  static final int WIDTH = 6;

  private final List<Row> rows;
  private final List<Type> types;
  private final @Nullable Timeline timeline;
  private long rowsRead;
  private int openReaders;

  /** A row with two columns that can be keys. */
  record Row(
      long id,
      @Nullable Long time,
      @Nullable String name,
      @Nullable Long number,
      @Nullable Double value) {
    /** Returns nanoseconds that jump about from row to row, for a bound to be moved by. */
    long offset() {
      return id * 7919 % 9000 - 6000;
    }
  }

  ListOperator(List<Row> rows, int digits, @Nullable Timeline timeline) {
    this.rows = rows;
    this.types =
        List.of(
            Type.BIGINT, Type.timestamp(digits), Type.TEXT, Type.BIGINT, Type.DOUBLE, Type.BIGINT);
    this.timeline = timeline;
  }

  List<Row> rows() {
    return rows;
  }

  long rowsRead() {
    return rowsRead;
  }

  int openReaders() {
    return openReaders;
  }

  @Override
  public List<Type> types() {
    return types;
  }

  @Override
  public @Nullable Timeline timeline() {
    return timeline;
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    Iterator<Row> remaining = rows.stream().filter(row -> admits(range, row.time)).iterator();
    BatchBuilder builder = new BatchBuilder(types, execution.batchSize());
    openReaders++;
    return new BatchReader() {
      private boolean closed;

      @Override
      public @Nullable Batch next() {
        while (remaining.hasNext() && builder.size() < execution.batchSize()) {
          Row row = remaining.next();
          builder.addRow(row.id, row.time, row.name, row.number, row.value, row.offset());
          rowsRead++;
        }
        return builder.size() == 0 ? null : builder.build();
      }

      @Override
      public void close() {
        openReaders -= closed ? 0 : 1;
        closed = true;
      }
    };
  }

  private static boolean admits(TimeRange range, @Nullable Long time) {
    return range.isAll() || (time != null && time >= range.first() && time <= range.last());
  }
}
