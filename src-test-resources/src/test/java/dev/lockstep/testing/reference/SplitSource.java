package dev.lockstep.testing.reference;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.scan.ResidentSource;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import java.util.List;
import java.util.stream.LongStream;

/** A table that asks to be split between threads although it is tiny. */
class SplitSource implements Source {
  private final Source table;
  private final List<Long> times;

  /** Takes the times at which to cut, in nanoseconds. */
  SplitSource(Source table, List<Long> times) {
    this.table = table;
    this.times = times;
  }

  /** The same, with batches that are free to skip and to keep. */
  static final class Resident extends SplitSource implements ResidentSource {
    Resident(Source table, List<Long> times) {
      super(table, times);
    }
  }

  @Override
  public long[] cuts(int parts) {
    int digits = columns().get(timeColumn()).type().precision();
    long tick = LongStream.range(digits, 9).reduce(1, (power, unused) -> power * 10);
    return times.stream()
        .limit(parts - 1L)
        .mapToLong(time -> time / tick)
        .sorted()
        .distinct()
        .toArray();
  }

  @Override
  public List<Column> columns() {
    return table.columns();
  }

  @Override
  public int timeColumn() {
    return table.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return table.isOrdered();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    return table.read(request);
  }

  @Override
  public boolean isCurrent() {
    return table.isCurrent();
  }
}
