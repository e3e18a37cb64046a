package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A table of another database, which is asked for just the columns and rows that a query needs. */
final class JdbcSource implements Source {
  /** Some databases take no longer list after IN. */
  private static final int MAX_KEYS = 1000;

  /** Every database can hold the times between these. */
  private static final Instant EARLIEST = Instant.parse("1800-01-01T00:00:00Z");

  private static final Instant LATEST = Instant.parse("9000-01-01T00:00:00Z");

  /** No zone has moved its clocks further at once. */
  private static final Duration LARGEST_SHIFT = Duration.ofHours(25);

  private final RemoteTable table;
  private final ZoneId zone;
  private final RemoteTable.Shape shape;

  JdbcSource(RemoteTable table, ZoneId zone) {
    this.table = table;
    this.zone = zone;
    this.shape = table.inspect();
  }

  @Override
  public List<Column> columns() {
    return shape.columns().stream()
        .map(column -> new Column(column.name(), column.type()))
        .toList();
  }

  @Override
  public int timeColumn() {
    return shape.timeColumn();
  }

  @Override
  public boolean isOrdered() {
    return timeColumn() >= 0 && !shape.hasNullTimes() && keepsOrder(time());
  }

  /** Where clocks are put forward, a later reading can stand for an earlier instant. */
  private boolean keepsOrder(RemoteColumn time) {
    return time.zoned() || zone.getRules().isFixedOffset();
  }

  private RemoteColumn time() {
    return shape.columns().get(shape.timeColumn());
  }

  @Override
  public boolean isCurrent() {
    return table.inspect().equals(shape);
  }

  @Override
  public BatchReader read(ScanRequest request) {
    List<RemoteColumn> columns = request.columns().stream().map(shape.columns()::get).toList();
    List<String> conditions = new ArrayList<>();
    List<Object> values = new ArrayList<>();
    TimeRange range = request.range();
    if (range.first() > Long.MIN_VALUE) {
      addBound(range.first(), " >= ?", LARGEST_SHIFT.negated(), conditions, values);
    }
    if (range.last() < Long.MAX_VALUE) {
      addBound(range.last(), " <= ?", LARGEST_SHIFT, conditions, values);
    }
    new TreeMap<>(request.keys())
        .forEach((column, keys) -> addKeys(shape.columns().get(column), keys, conditions, values));
    String sql =
        "SELECT "
            + (columns.isEmpty()
                ? "1"
                : columns.stream().map(RemoteColumn::quoted).collect(Collectors.joining(", ")))
            + " FROM "
            + shape.from()
            + (conditions.isEmpty() ? "" : " WHERE " + String.join(" AND ", conditions))
            + (isOrdered() ? " ORDER BY " + time().quoted() : "");
    return new JdbcReader(table, sql, values, columns, zone, request);
  }

  private void addBound(
      long ticks, String comparison, Duration slack, List<String> conditions, List<Object> values) {
    RemoteColumn time = time();
    Instant bound = Timestamps.toInstant(ticks, time.type().precision());
    if (bound.isBefore(EARLIEST) || bound.isAfter(LATEST)) {
      return;
    }
    conditions.add(time.quoted() + comparison);
    values.add(
        time.zoned()
            ? bound.atOffset(ZoneOffset.UTC)
            : LocalDateTime.ofInstant(keepsOrder(time) ? bound : bound.plus(slack), zone));
  }

  private static void addKeys(
      RemoteColumn column, Set<Object> keys, List<String> conditions, List<Object> values) {
    // PostgreSQL refuses a string with the character 0, even as a value to look for.
    if (column.takesKeys()
        && !keys.isEmpty()
        && keys.size() <= MAX_KEYS
        && keys.stream().noneMatch(key -> key.toString().indexOf(0) >= 0)) {
      conditions.add(
          column.quoted()
              + " IN ("
              + String.join(", ", Collections.nCopies(keys.size(), "?"))
              + ")");
      values.addAll(keys);
    }
  }
}
