package dev.lockstep.testing.reference;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A row of a join: one row for each alias. */
record Tuple(Map<String, Row> rows) {
  static Tuple of(String alias, Row row) {
    return new Tuple(Map.of(alias, row));
  }

  static Tuple padding(List<String> aliases) {
    Map<String, Row> rows = new HashMap<>();
    aliases.forEach(alias -> rows.put(alias, Row.PADDING));
    return new Tuple(rows);
  }

  Row get(String alias) {
    return rows.get(alias);
  }

  Tuple with(Tuple other) {
    Map<String, Row> both = new HashMap<>(rows);
    both.putAll(other.rows);
    return new Tuple(both);
  }
}
