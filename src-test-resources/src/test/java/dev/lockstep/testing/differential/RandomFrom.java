package dev.lockstep.testing.differential;

import static dev.lockstep.testing.differential.MarkedSql.optional;
import static dev.lockstep.testing.differential.MarkedSql.spelled;
import static dev.lockstep.testing.differential.ValueType.BOOLEAN;
import static dev.lockstep.testing.differential.ValueType.INTEGER;
import static dev.lockstep.testing.differential.ValueType.TEXT;
import static dev.lockstep.testing.differential.ValueType.TIME;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Draws one FROM clause: tables, subqueries, and ordinary, lateral and time joins of them. */
final class RandomFrom {
  private static final long MAX_ID = 1_000_000_000_000L;

  private final Draws draws;
  private final RandomExpressions expressions;
  private final RandomSelects selects;
  private final ExpressionScope scope;
  private final List<TypedSql> columns = new ArrayList<>();
  private String sql;
  private @Nullable String id;
  private long ids;
  private boolean windowJoin;
  private @Nullable String time;

  RandomFrom(
      Draws draws, RandomExpressions expressions, RandomSelects selects, ExpressionScope scope) {
    this.draws = draws;
    this.expressions = expressions;
    this.selects = selects;
    this.scope = scope;
    DrawnTable first = table();
    String alias = draws.name("q");
    sql = first.sql() + " " + alias;
    columns.addAll(qualified(first, alias));
    ids = first.ids();
    id = ids == 0 ? null : alias + ".id";
    time = first.time() == null ? null : alias + "." + first.time();
    int joins = draws.chance(scope.outer().isEmpty() ? 55 : 80) ? 0 : draws.chance(80) ? 1 : 2;
    for (int i = 0; i < joins; i++) {
      join();
      time = null;
    }
    if (joins == 0 && draws.chance(35)) {
      columns.addAll(first.columns());
    }
  }

  String sql() {
    return sql;
  }

  List<TypedSql> columns() {
    return columns;
  }

  /** Returns an expression with distinct values from 1 to {@link #ids}, or null. */
  @Nullable String id() {
    return id;
  }

  long ids() {
    return ids;
  }

  /** Returns a column in which no time occurs twice, or null. */
  @Nullable String time() {
    return time;
  }

  private DrawnTable table() {
    if (scope.nesting() > 0 && draws.chance(35)) {
      return derived(scope.inner());
    }
    // CTEs come last, and are wanted most.
    List<DrawnTable> tables = scope.tables();
    DrawnTable table = draws.chance(35) ? tables.get(tables.size() - 1) : draws.oneOf(tables);
    return table.withSql(draws.anyCase(table.sql()));
  }

  private DrawnTable derived(ExpressionScope inner) {
    DrawnTable query = selects.query(null, inner);
    return query.withSql("(" + query.sql() + ")");
  }

  static List<TypedSql> qualified(DrawnTable table, String alias) {
    return table.columns().stream()
        .map(column -> new TypedSql(alias + "." + column.sql(), column.type()))
        .toList();
  }

  private void join() {
    String alias = draws.name("q");
    if (scope.nesting() > 0 && draws.chance(15)) {
      DrawnTable right = derived(scope.over(columns).inner());
      String join = draws.word(" CROSS JOIN LATERAL %s %s", " LEFT JOIN LATERAL %s %s ON TRUE");
      add(join.formatted(right.sql(), alias), right, alias);
      return;
    }
    if (draws.chance(4)) {
      List<String> elements =
          draws.several(1, 3, () -> expressions.leaf(INTEGER, scope.over(columns)));
      add(
          " CROSS JOIN UNNEST(ARRAY[%s]) AS %s (a)".formatted(String.join(", ", elements), alias),
          new DrawnTable("", List.of(new TypedSql("a", INTEGER)), 0, null),
          alias);
      return;
    }
    DrawnTable right = table();
    String driverTime = expressions.column(TIME, columns);
    if (right.time() != null && driverTime != null && scope.outer().isEmpty() && draws.chance(40)) {
      add(timeJoin(driverTime, right, alias), right, alias);
      return;
    }
    String kind = draws.word("", "", "LEFT ", "LEFT ", "RIGHT ", "FULL ", "SEMI ", "ANTI ");
    List<TypedSql> both = new ArrayList<>(columns);
    both.addAll(qualified(right, alias));
    String on = expressions.link(columns, qualified(right, alias));
    if (draws.chance(35)) {
      String more = draws.word(" AND ", " AND ", " OR ") + expressions.filter(scope.over(both));
      // DuckDB repeats rows of an outer join whose ON has a subquery with a correlated WITH.
      on += !kind.isEmpty() && more.contains("WITH ") ? "" : optional(more);
    }
    String join = " %sJOIN %s %s ON %s".formatted(kind, right.sql(), alias, on);
    if (kind.equals("SEMI ") || kind.equals("ANTI ")) {
      sql += optional(join);
    } else {
      add(join, right, alias);
    }
  }

  /** DuckDB gets the joins that it lacks as lateral subqueries. */
  private String timeJoin(String driver, DrawnTable right, String alias) {
    String table = right.sql() + " " + alias;
    String probe = alias + "." + right.time();
    ValueType keyType = draws.oneOf(List.of(INTEGER, TEXT, BOOLEAN));
    String leftKey = expressions.column(keyType, columns);
    String rightKey = expressions.column(keyType, qualified(right, alias));
    String keys =
        leftKey == null || rightKey == null || draws.chance(40)
            ? ""
            : optional(leftKey + " = " + rightKey + " AND ");
    String comparison = draws.word(" >= ", " >= ", " > ", " <= ", " < ");
    String on = keys + driver + comparison + probe;
    if (draws.chance(50)) {
      return " ASOF %sJOIN %s ON %s".formatted(draws.word("", "LEFT "), table, on);
    }
    String distance = "abs(epoch_us(%s) - epoch_us(%s))".formatted(driver, probe);
    String lateral = " LEFT JOIN LATERAL (SELECT * FROM %s WHERE %s) " + alias + " ON TRUE";
    int matches = draws.between(1, 3);
    int minutes = draws.oneOf(List.of(30, 90, 1440));
    String near = distance + " <= " + minutes * 60_000_000L;
    if (draws.chance(60)) {
      return spelled(
          " LEFT ASOF JOIN %s ON %s TOLERANCE %dm JLIMIT %d".formatted(table, on, minutes, matches),
          lateral.formatted(
              table, "%s AND %s ORDER BY %s LIMIT %d".formatted(on, near, distance, matches)));
    }
    return spelled(
        " LEFT WINDOW JOIN %1$s ON %2$sTRUE WINDOW_TIME(%3$s, %4$s) WINDOW_OFFSET(-%5$dm, %5$dm)"
            .formatted(table, keys, driver, probe, minutes),
        lateral.formatted(table, keys + near));
  }

  private void add(String join, DrawnTable right, String alias) {
    sql += optional(join);
    windowJoin |= join.contains("WINDOW_OFFSET");
    columns.addAll(qualified(right, alias));
    if (id == null || right.ids() == 0 || ids > MAX_ID / right.ids()) {
      id = null;
      ids = 0;
    } else {
      id =
          "(CAST(coalesce(%s, 0) AS BIGINT) * %d + coalesce(%s.id, 0))"
              .formatted(id, right.ids() + 1, alias);
      ids = (ids + 1) * (right.ids() + 1);
    }
  }

  /** Returns whether an aggregate without GROUP BY would give a row for each driver row. */
  boolean hasWindowJoin() {
    return windowJoin;
  }
}
