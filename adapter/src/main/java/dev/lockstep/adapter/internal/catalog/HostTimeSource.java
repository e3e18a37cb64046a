package dev.lockstep.adapter.internal.catalog;

import com.google.common.collect.Maps;
import com.google.common.math.LongMath;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A source whose times are as a host's plan has them: with fewer digits, or on a zone's clock. */
final class HostTimeSource implements Source {
  private final Source source;
  private final List<Column> columns;
  private final ZoneId zone;

  private HostTimeSource(Source source, List<Column> columns, ZoneId zone) {
    this.source = source;
    this.columns = columns;
    this.zone = zone;
  }

  /** Returns a source with timestamps of the given types, which may be the source itself. */
  static Source of(Source source, List<Type> types, ZoneId zone) {
    List<Column> columns = new ArrayList<>();
    for (Column column : source.columns()) {
      columns.add(isTime(column) ? new Column(column.name(), types.get(columns.size())) : column);
    }
    boolean same = columns.equals(source.columns()) && zone.normalized().equals(ZoneOffset.UTC);
    return same ? source : new HostTimeSource(source, columns, zone);
  }

  private static boolean isTime(Column column) {
    return column.type().kind() == Type.Kind.TIMESTAMP;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int timeColumn() {
    return source.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return source.isOrdered() && zone.getRules().isFixedOffset();
  }

  @Override
  public long rowCount() {
    return source.rowCount();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    return Readers.map(
        source.read(new SourceRequest(request)),
        batch -> {
          Vector[] vectors = new Vector[batch.width()];
          Arrays.setAll(vectors, i -> convert(batch.column(i), request.columns().get(i)));
          return new Batch(batch.size(), vectors);
        });
  }

  private Vector convert(Vector vector, int column) {
    if (!isTime(columns.get(column)) || !(vector instanceof LongVector times)) {
      return vector;
    }
    int from = source.columns().get(column).type().precision();
    int to = columns.get(column).type().precision();
    long[] values = new long[times.size()];
    boolean[] nulls = null;
    for (int row = 0; row < values.length; row++) {
      if (times.isNull(row)) {
        nulls = nulls == null ? new boolean[values.length] : nulls;
        nulls[row] = true;
      } else {
        long ticks = Timestamps.floor(times.values()[row], from, to);
        values[row] = ticks + offsetSeconds(ticks, to) * Timestamps.ticksPerSecond(to);
      }
    }
    return new LongVector(values, nulls, values.length);
  }

  private int offsetSeconds(long ticks, int digits) {
    return zone instanceof ZoneOffset offset
        ? offset.getTotalSeconds()
        : zone.getRules().getOffset(Timestamps.toInstant(ticks, digits)).getTotalSeconds();
  }

  /** A request in the source's own times, for at least the same rows. */
  private final class SourceRequest implements ScanRequest {
    private final ScanRequest request;

    SourceRequest(ScanRequest request) {
      this.request = request;
    }

    @Override
    public List<Integer> columns() {
      return request.columns();
    }

    @Override
    public TimeRange range() {
      TimeRange range = request.range();
      if (range.isAll()) {
        return range;
      }
      int from = columns.get(timeColumn()).type().precision();
      int to = source.columns().get(timeColumn()).type().precision();
      boolean fixed = zone.getRules().isFixedOffset();
      long offset = fixed ? offsetSeconds(0, from) * Timestamps.ticksPerSecond(from) : 0;
      long margin = fixed ? 0 : Timestamps.SECONDS_PER_DAY * Timestamps.ticksPerSecond(from);
      long first = LongMath.saturatedSubtract(range.first(), offset + margin);
      long end = LongMath.saturatedAdd(range.last(), margin - offset + 1);
      return new TimeRange(
          range.first() == Long.MIN_VALUE ? Long.MIN_VALUE : Timestamps.floor(first, from, to),
          range.last() == Long.MAX_VALUE
              ? Long.MAX_VALUE
              : LongMath.saturatedSubtract(Timestamps.ceiling(end, from, to), 1));
    }

    @Override
    public Map<Integer, Set<Object>> keys() {
      return Maps.filterKeys(request.keys(), column -> !isTime(columns.get(column)));
    }

    @Override
    public int batchSize() {
      return request.batchSize();
    }

    @Override
    public int threads() {
      return request.threads();
    }

    @Override
    public void checkCancelled() {
      request.checkCancelled();
    }
  }
}
