package dev.lockstep.testing.reference;

import java.util.Arrays;
import java.util.List;

/**
 * A row of any table or subquery in the random queries, which all have these five columns. Any
 * field may be null.
 *
 * @param ts nanoseconds since 1970
 */
record Row(Double id, Long ts, String k, Double n, Double v) {
  static final List<String> COLUMNS = List.of("id", "ts", "k", "n", "v");

  /** What an outer join supplies for a missing row. Only identity tells it from a stored row. */
  static final Row PADDING = new Row(null, null, null, null, null);

  List<Object> values() {
    return Arrays.asList(id, ts, k, n, v);
  }

  Object get(String column) {
    return values().get(COLUMNS.indexOf(column));
  }

  static Row of(List<Object> values) {
    return new Row(
        (Double) values.get(0),
        (Long) values.get(1),
        (String) values.get(2),
        (Double) values.get(3),
        (Double) values.get(4));
  }
}
