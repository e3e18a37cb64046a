package dev.lockstep.adapter.internal.jdbc;

import com.google.common.base.CharMatcher;
import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.jdbc.TimestampDecoder.Side;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A table of another database, which is asked for just the columns and rows that a query needs. */
final class JdbcSource implements Source {
  /** Some databases take no longer list after IN. */
  private static final int MAX_KEYS = 1000;

  /** Every database can hold the times between these, even in nanoseconds. */
  private static final Instant EARLIEST = Instant.parse("1800-01-01T00:00:00Z");

  private static final Instant LATEST = Instant.parse("2250-01-01T00:00:00Z");

  /**
   * Keys with these are left to Lockstep. PostgreSQL refuses the character 0, even in a value to
   * look for, and drivers give the replacement character for bytes that are not text.
   */
  private static final CharMatcher UNSENT = CharMatcher.anyOf("\0\uFFFD");

  private final RemoteTable table;
  private final ZoneId zone;
  private final RemoteTable.Description description;

  JdbcSource(RemoteTable table, ZoneId zone) {
    this.table = table;
    this.zone = zone;
    this.description = table.inspect(zone);
  }

  @Override
  public List<Column> columns() {
    return description.columns().stream()
        .map(column -> new Column(column.name(), column.type()))
        .toList();
  }

  @Override
  public int timeColumn() {
    return description.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return description.isOrdered();
  }

  private RemoteColumn time() {
    return description.columns().get(description.timeColumn());
  }

  @Override
  public boolean isCurrent() {
    return table.inspect(zone).equals(description);
  }

  @Override
  public BatchReader read(ScanRequest request) {
    List<RemoteColumn> columns =
        request.columns().stream().map(description.columns()::get).toList();
    RemoteCondition condition = inRange(request.range());
    for (Map.Entry<Integer, Set<Object>> keys : new TreeMap<>(request.keys()).entrySet()) {
      condition = condition.and(hasKey(description.columns().get(keys.getKey()), keys.getValue()));
    }
    String sql =
        "SELECT "
            + (columns.isEmpty()
                ? "1"
                : columns.stream().map(RemoteColumn::selected).collect(Collectors.joining(", ")))
            + " FROM "
            + description.from()
            + condition.clause()
            + (isOrdered() ? " ORDER BY " + time().quoted() : "");
    return new JdbcReader(
        table, description.flavor(), sql, condition.values(), columns, zone, request);
  }

  private RemoteCondition inRange(TimeRange range) {
    if (range.isAll()) {
      return RemoteCondition.ALWAYS;
    }
    int digits = time().type().precision();
    // The database may hold more digits than are read, so the last tick counts to its end.
    Instant end =
        Timestamps.toInstant(range.last(), digits).plusNanos(Timestamps.nanosPerTick(digits));
    return bound(Side.FROM, Timestamps.toInstant(range.first(), digits))
        .and(bound(Side.BEFORE, end));
  }

  private RemoteCondition bound(Side side, Instant bound) {
    return bound.isBefore(EARLIEST) || bound.isAfter(LATEST)
        ? RemoteCondition.ALWAYS
        : ((TimestampDecoder) time().decoder()).bound(time(), side, bound, zone);
  }

  private RemoteCondition hasKey(RemoteColumn column, Set<Object> keys) {
    return column.takesKeys()
            && !keys.isEmpty()
            && keys.size() <= MAX_KEYS
            && keys.stream().noneMatch(key -> UNSENT.matchesAnyOf(key.toString()))
        ? description.flavor().hasKey(column, keys)
        : RemoteCondition.ALWAYS;
  }
}
