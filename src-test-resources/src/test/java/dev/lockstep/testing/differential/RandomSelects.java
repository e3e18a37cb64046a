package dev.lockstep.testing.differential;

import static dev.lockstep.testing.differential.MarkedSql.optional;
import static dev.lockstep.testing.differential.MarkedSql.reducible;
import static dev.lockstep.testing.differential.ValueType.BOOLEAN;
import static dev.lockstep.testing.differential.ValueType.INTEGER;
import static dev.lockstep.testing.differential.ValueType.TIME;
import static dev.lockstep.testing.differential.ValueType.WEIGHTED;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Draws whole queries over the sample tables. */
final class RandomSelects {
  /** Select items take the names of columns, so that mistaking one for the other shows. */
  private static final List<String> NAMES = List.of("a", "b", "x", "p", "d", "s", "f", "ts", "k");

  private final Draws draws;
  private final SampleTables samples;
  private final RandomExpressions expressions;

  /** A query, and whether the order of its rows is part of its answer. */
  record DrawnQuery(String text, boolean ordered) {}

  private enum Role {
    /** Nothing reads or compares its columns, so they need not be exact. */
    FINAL,
    /** It has one row. */
    TOTAL,
    /** Its ORDER BY has no ties. */
    SORTED,
    /** It has at most one row. */
    FIRST,
    PLAIN
  }

  RandomSelects(Draws draws, SampleTables samples) {
    this.draws = draws;
    this.samples = samples;
    this.expressions = new RandomExpressions(draws, samples, this);
  }

  DrawnQuery next() {
    ExpressionScope scope =
        ExpressionScope.of(List.of(), samples.tables(), draws.oneOf(List.of(0, 1, 1, 1, 2, 2)));
    if (draws.chance(20)) {
      return new DrawnQuery(query(null, scope).sql(), false);
    }
    Role role = draws.chance(30) ? Role.SORTED : Role.FINAL;
    return new DrawnQuery(
        with(scope, inner -> select(null, inner, role)).sql(), role != Role.FINAL);
  }

  /** Returns a query with columns of the given types, or of any. */
  DrawnTable query(@Nullable List<ValueType> types, ExpressionScope scope) {
    return with(
        scope,
        inner -> {
          if (types == null && draws.chance(8)) {
            return star(inner);
          }
          return draws.chance(10)
              ? setOperation(types, inner)
              : select(types, inner, draws.chance(15) ? Role.SORTED : Role.PLAIN);
        });
  }

  String scalar(ValueType type, ExpressionScope scope) {
    Role role = draws.chance(65) ? Role.TOTAL : Role.FIRST;
    return with(scope, inner -> select(List.of(type), inner, role)).sql();
  }

  private DrawnTable with(ExpressionScope scope, Function<ExpressionScope, DrawnTable> body) {
    if (scope.nesting() == 0 || draws.chance(75)) {
      return body.apply(scope);
    }
    List<DrawnTable> tables = new ArrayList<>(scope.tables());
    List<String> definitions = new ArrayList<>();
    for (int count = draws.between(1, 2); count > 0; count--) {
      String name = count == 1 && draws.chance(20) ? "v" : draws.name("cte");
      DrawnTable query =
          query(null, ExpressionScope.of(scope.outer(), List.copyOf(tables), scope.nesting() - 1));
      definitions.add(draws.anyCase(name) + " AS (" + query.sql() + ")");
      tables.removeIf(table -> table.sql().equals(name));
      tables.add(query.withSql(name));
    }
    DrawnTable query = body.apply(ExpressionScope.of(scope.outer(), tables, scope.nesting()));
    return query.withSql(optional("WITH " + String.join(", ", definitions) + " ") + query.sql());
  }

  /** Returns a query that takes all columns of another by a star, and changes one or two. */
  private DrawnTable star(ExpressionScope scope) {
    DrawnTable table = draws.oneOf(scope.tables());
    String alias = draws.name("q");
    ExpressionScope rows = scope.over(RandomFrom.qualified(table, alias));
    List<TypedSql> columns = draws.shuffled(table.columns());
    String options = "";
    if (columns.size() > 1 && draws.chance(50)) {
      options += " EXCLUDE (" + columns.remove(0).sql() + ")";
    }
    if (draws.chance(50)) {
      TypedSql column = columns.get(0);
      options +=
          " REPLACE (%s AS %s)".formatted(expressions.of(column.type(), rows, 2), column.sql());
    }
    return new DrawnTable(
        "SELECT *%s FROM %s %s%s".formatted(options, table.sql(), alias, where(rows)),
        columns,
        table.ids(),
        null);
  }

  private DrawnTable setOperation(@Nullable List<ValueType> wanted, ExpressionScope scope) {
    List<ValueType> types =
        wanted != null ? wanted : draws.several(1, 3, () -> draws.oneOf(WEIGHTED));
    DrawnTable first = select(types, scope, Role.PLAIN);
    String operator = draws.word("UNION", "UNION", "INTERSECT", "EXCEPT") + draws.word("", " ALL");
    return first.withSql(
        first.sql() + optional(" " + operator + " " + select(types, scope, Role.PLAIN).sql()));
  }

  private DrawnTable select(@Nullable List<ValueType> types, ExpressionScope outer, Role role) {
    RandomFrom from = new RandomFrom(draws, expressions, this, outer);
    if (role == Role.TOTAL && from.hasWindowJoin()) {
      return select(types, outer, role);
    }
    ExpressionScope rows = outer.over(from.columns());
    String clauses = " FROM " + from.sql() + where(rows);
    ExpressionScope scope = rows;
    String id = from.id();
    List<String> groupings = new ArrayList<>();
    if (role == Role.TOTAL) {
      scope = rows.groupedBy(List.of());
    } else if (!from.hasWindowJoin() && draws.chance(25)) {
      List<TypedSql> keys = draws.several(1, 3, () -> groupKey(rows)).stream().distinct().toList();
      boolean sets = draws.chance(40);
      clauses +=
          " GROUP BY "
              + grouping(keys.stream().map(TypedSql::sql).toList(), sets, !outer.outer().isEmpty());
      List<TypedSql> visible = new ArrayList<>(keys);
      if (sets) {
        groupings.add(draws.oneOf(keys).sql());
        draws.shuffled(keys).stream()
            .limit(draws.between(0, 1))
            .forEach(key -> groupings.add(key.sql()));
        visible.add(new TypedSql("grouping(" + String.join(", ", groupings) + ")", INTEGER));
      }
      scope = rows.groupedBy(visible);
      id = id == null || sets ? null : "min(" + id + ")";
      if (draws.chance(30)) {
        clauses += optional(" HAVING " + expressions.filter(scope));
      }
    }
    RandomWindows windows = new RandomWindows(draws, expressions, scope, id);
    boolean windowed = role != Role.TOTAL && !from.hasWindowJoin() && draws.chance(30);
    ExpressionScope output = windowed ? scope.with(windows) : scope;
    boolean distinct = role != Role.TOTAL && draws.chance(8);

    List<String> names = draws.shuffled(NAMES);
    List<String> items = new ArrayList<>();
    List<TypedSql> columns = new ArrayList<>();
    for (ValueType type :
        types != null ? types : draws.several(1, 4, () -> expressions.type(rows))) {
      String name = names.remove(0);
      String value =
          role == Role.TOTAL
              ? total(type, scope)
              : draws.chance(12) && scope.nesting() > 0
                  ? expressions.subquery(type, scope)
                  : expressions.of(type, output, draws.between(0, 2));
      items.add(value + " AS " + name);
      columns.add(new TypedSql(name, type));
    }
    boolean free = types == null && !distinct;
    String time =
        free && scope == rows && from.time() != null && draws.chance(50) ? names.remove(0) : null;
    if (time != null) {
      items.add(from.time() + " AS " + time);
      columns.add(new TypedSql(time, TIME));
    }
    if (free && id != null) {
      items.add(id + " AS id");
    }
    if (free && role == Role.FINAL && draws.chance(scope == output && scope == rows ? 10 : 60)) {
      items.add(expressions.inexact(output) + " AS inexact");
    }
    String qualify = windowed && draws.chance(35) ? qualify(windows, output, columns) : "";
    String order =
        role == Role.SORTED || role == Role.FIRST
            ? order(items.size(), columns, distinct ? null : output, role)
            : "";
    String list = MarkedSql.list(types == null ? draws.shuffled(items) : items);
    return new DrawnTable(
        "SELECT "
            + (distinct ? "DISTINCT " : "")
            + list
            + clauses
            + windows.clause()
            + qualify
            + order,
        columns,
        free && id != null ? from.ids() : 0,
        time);
  }

  /** Returns an expression with an aggregate in it, which no reduction takes away. */
  private String total(ValueType type, ExpressionScope group) {
    String call =
        RandomExpressions.narrowed(
            expressions.aggregate(type, Objects.requireNonNull(group.ungrouped()), true), type);
    return draws.chance(20)
        ? reducible("coalesce(%s, %s)".formatted(call, expressions.of(type, group, 1)), call)
        : call;
  }

  private String where(ExpressionScope rows) {
    List<String> parts = new ArrayList<>();
    if (!rows.outer().isEmpty() && draws.chance(75)) {
      parts.add(expressions.link(rows.own(), rows.outer()));
    }
    if (draws.chance(parts.isEmpty() ? 40 : 20)) {
      parts.add(expressions.filter(rows));
    }
    return parts.isEmpty()
        ? ""
        : optional(" WHERE " + String.join(draws.chance(85) ? " AND " : " OR ", parts));
  }

  /** A key reads a column, as a constant one could be taken for the number of a select item. */
  private TypedSql groupKey(ExpressionScope rows) {
    List<TypedSql> qualified = rows.uncorrelated().inner().outer();
    TypedSql column = draws.oneOf(qualified);
    if (draws.chance(65)) {
      return column;
    }
    String other =
        expressions.of(column.type(), rows.over(qualified).uncorrelated().withoutSubqueries(), 1);
    String function = draws.word("coalesce", "nullif", "least");
    return new TypedSql(function + "(" + column.sql() + ", " + other + ")", column.type());
  }

  private String grouping(List<String> keys, boolean sets, boolean correlated) {
    String all = String.join(", ", keys);
    if (!sets) {
      return all;
    }
    String keyed = keys.get(0) + ", ROLLUP (" + keys.get(keys.size() - 1) + "), CUBE (" + all + ")";
    if (correlated) {
      // In a correlated subquery, DuckDB gives the empty set no row if there is no input.
      return keyed;
    }
    String some = String.join(", ", draws.shuffled(keys).subList(0, draws.between(0, keys.size())));
    return draws.word(
        "ROLLUP (" + all + ")",
        "CUBE (" + all + ")",
        "GROUPING SETS ((" + all + "), (" + some + "))",
        keyed);
  }

  /** A bare name in QUALIFY is a column if there is one, and else a select item. */
  private String qualify(RandomWindows windows, ExpressionScope output, List<TypedSql> items) {
    List<TypedSql> visible = new ArrayList<>(output.own());
    items.stream().filter(item -> item.sql().equals("k")).forEach(visible::add);
    ValueType type = expressions.type(output);
    String operator = draws.word(" = ", " <= ", " >= ", " IS DISTINCT FROM ");
    String condition =
        RandomExpressions.narrowed(windows.call(type), type)
            + operator
            + expressions.leaf(type, output.over(visible));
    String further = draws.chance(30) ? optional(" OR " + expressions.of(BOOLEAN, output, 2)) : "";
    return optional(" QUALIFY (" + condition + ")" + further);
  }

  /** Sorts by every column, after some other key, so that only equal rows tie. */
  private String order(
      int width, List<TypedSql> columns, @Nullable ExpressionScope scope, Role role) {
    String first = "";
    if (draws.chance(50)) {
      String key = draws.oneOf(columns).sql();
      if (scope != null && draws.chance(60)) {
        ExpressionScope qualified =
            new ExpressionScope(
                scope.own().stream().filter(column -> column.sql().contains(".")).toList(),
                scope.outer(),
                scope.tables(),
                scope.nesting(),
                scope.ungrouped(),
                scope.windows());
        key = "coalesce(" + expressions.any(qualified, 2).sql() + ", NULL)";
      }
      first = optional(key + draws.direction() + ", ");
    }
    List<String> keys = new ArrayList<>();
    for (int column = 1; column <= width; column++) {
      keys.add(column + draws.direction());
    }
    String limit =
        role == Role.FIRST ? " LIMIT 1" : draws.word("", " LIMIT 1", " LIMIT 3", " LIMIT 5");
    String offset = limit.isEmpty() || draws.chance(75) ? "" : optional(" OFFSET 1");
    return " ORDER BY " + first + String.join(", ", draws.shuffled(keys)) + limit + offset;
  }
}
