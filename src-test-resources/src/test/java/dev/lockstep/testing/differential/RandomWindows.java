package dev.lockstep.testing.differential;

import static dev.lockstep.testing.differential.MarkedSql.optional;
import static dev.lockstep.testing.differential.ValueType.DECIMAL;
import static dev.lockstep.testing.differential.ValueType.DOUBLE;
import static dev.lockstep.testing.differential.ValueType.INTEGER;
import static dev.lockstep.testing.differential.ValueType.TIME;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Draws the calls with OVER of one SELECT, and collects the windows that they name. */
final class RandomWindows {
  private final Draws draws;
  private final RandomExpressions expressions;
  private final ExpressionScope rows;
  private final @Nullable String id;
  private final List<String> definitions = new ArrayList<>();
  private final List<Ordering> drawn = new ArrayList<>();

  /**
   * The text of a window up to its frame.
   *
   * @param total whether no two rows tie
   * @param key the type of the only sort key, or null
   */
  private record Ordering(String sql, boolean sorted, boolean total, @Nullable ValueType key) {}

  /** The expression {@code id}, if there is one, differs for any two rows. */
  RandomWindows(
      Draws draws, RandomExpressions expressions, ExpressionScope rows, @Nullable String id) {
    this.draws = draws;
    this.expressions = expressions;
    this.rows = rows;
    this.id = id;
  }

  /** Returns the WINDOW clause for the calls so far, or nothing. */
  String clause() {
    return definitions.isEmpty() ? "" : optional(" WINDOW " + MarkedSql.list(definitions));
  }

  String call(ValueType type) {
    Ordering ordering = ordering();
    if (type == INTEGER && ordering.sorted() && draws.chance(40)) {
      String rank =
          ordering.total() && draws.chance(60)
              ? draws.word("row_number()", "row_number()", "ntile(3)")
              : draws.word("rank()", "dense_rank()");
      return rank + over(ordering, "");
    }
    if (!ordering.total() || draws.chance(50)) {
      return expressions.aggregate(type, rows, false) + over(ordering, frame(ordering));
    }
    String value = expressions.of(type, rows, 1);
    String nulls = draws.chance(25) ? optional(" IGNORE NULLS") : "";
    if (draws.chance(50)) {
      // DuckDB casts the default to the type of the value.
      String rest = draws.word("", ", 2", ", 0", ", 1, " + (type == DECIMAL ? "NULL" : value));
      return draws.word("lag(", "lead(") + value + rest + nulls + ")" + over(ordering, "");
    }
    String function = draws.word("first_value(%s%s)", "last_value(%s%s)", "nth_value(%s, 2%s)");
    return function.formatted(value, nulls) + over(ordering, frame(ordering));
  }

  String statistic() {
    Ordering ordering = ordering();
    return ordering.sorted() && draws.chance(15)
        ? draws.word("percent_rank()", "cume_dist()") + over(ordering, "")
        : expressions.statistic(rows) + over(ordering, frame(ordering));
  }

  private String over(Ordering ordering, String frame) {
    String window = (ordering.sql() + frame).trim();
    if (!frame.isEmpty() && draws.chance(10)) {
      window = define(window);
    }
    return window.matches("\\w+") ? " OVER " + window : " OVER (" + window + ")";
  }

  private String define(String window) {
    String name = draws.name("win");
    definitions.add(draws.anyCase(name) + " AS (" + window.trim() + ")");
    return draws.anyCase(name);
  }

  private Ordering ordering() {
    if (!drawn.isEmpty() && draws.chance(50)) {
      return draws.oneOf(drawn);
    }
    List<String> partition = draws.several(0, draws.chance(20) ? 2 : 1, () -> key().sql());
    String sql =
        partition.isEmpty() ? "" : optional("PARTITION BY " + String.join(", ", partition));
    if (draws.chance(20)) {
      sql = define(sql);
    }
    boolean total = id != null && draws.chance(60);
    List<TypedSql> keys = draws.several(total || draws.chance(25) ? 0 : 1, 1, this::key);
    if (total) {
      keys.add(new TypedSql(id, INTEGER));
    }
    if (!keys.isEmpty()) {
      sql +=
          keys.stream()
              .map(key -> key.sql() + draws.direction())
              .collect(Collectors.joining(", ", " ORDER BY ", ""));
    }
    Ordering ordering =
        new Ordering(
            draws.chance(30) ? define(sql) : sql,
            !keys.isEmpty(),
            total,
            keys.size() == 1 ? keys.get(0).type() : null);
    drawn.add(ordering);
    return ordering;
  }

  private TypedSql key() {
    return expressions.any(rows, draws.chance(25) ? 1 : 0);
  }

  private String frame(Ordering ordering) {
    if (!ordering.sorted() || draws.chance(25)) {
      return "";
    }
    String unit =
        ordering.total() && draws.chance(70) ? "ROWS" : draws.chance(85) ? "RANGE" : "GROUPS";
    List<String> offsets;
    if (!unit.equals("RANGE") || ordering.key() == INTEGER) {
      offsets = List.of("1", "2");
    } else if (ordering.key() == TIME) {
      offsets = List.of("INTERVAL 30 MINUTE", "INTERVAL 2 HOUR");
    } else if (ordering.key() == DOUBLE || ordering.key() == DECIMAL) {
      offsets = List.of("0.5", "1.25");
    } else {
      offsets = List.of();
    }
    List<String> bounds = new ArrayList<>(List.of("CURRENT ROW"));
    for (String offset : offsets) {
      bounds.add(0, offset + " PRECEDING");
      bounds.add(offset + " FOLLOWING");
    }
    int start = draws.between(-1, bounds.size() - 1);
    int end = draws.between(Math.max(start, 0), bounds.size());
    // Which rows EXCLUDE CURRENT ROW leaves does not depend on the order of ties.
    String exclusion =
        draws.chance(12) ? optional(" EXCLUDE " + draws.word("CURRENT ROW", "GROUP", "TIES")) : "";
    return " %s BETWEEN %s AND %s%s"
        .formatted(
            unit,
            start < 0 ? "UNBOUNDED PRECEDING" : bounds.get(start),
            end == bounds.size() ? "UNBOUNDED FOLLOWING" : bounds.get(end),
            exclusion);
  }
}
