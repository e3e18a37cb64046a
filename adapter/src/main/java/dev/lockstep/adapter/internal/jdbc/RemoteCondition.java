package dev.lockstep.adapter.internal.jdbc;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A condition in another database's SQL, and a value to bind to each of its question marks. */
record RemoteCondition(String sql, List<Object> values) {
  static final RemoteCondition ALWAYS = new RemoteCondition("", List.of());

  static RemoteCondition of(String sql, Object... values) {
    return new RemoteCondition(sql, List.of(values));
  }

  static RemoteCondition in(String expression, Set<Object> keys) {
    return new RemoteCondition(
        expression + " IN (" + String.join(", ", Collections.nCopies(keys.size(), "?")) + ")",
        List.copyOf(keys));
  }

  RemoteCondition and(RemoteCondition other) {
    if (sql.isEmpty() || other.sql.isEmpty()) {
      return sql.isEmpty() ? other : this;
    }
    return new RemoteCondition(
        sql + " AND " + other.sql, Stream.concat(values.stream(), other.values.stream()).toList());
  }

  RemoteCondition or(String alternative) {
    return new RemoteCondition("(" + sql + " OR " + alternative + ")", values);
  }

  /** Returns the WHERE clause, with a space before it, or nothing. */
  String clause() {
    return sql.isEmpty() ? "" : " WHERE " + sql;
  }
}
