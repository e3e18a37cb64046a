package dev.lockstep.testing.differential;

import static dev.lockstep.testing.differential.MarkedSql.optional;
import static dev.lockstep.testing.differential.MarkedSql.reducible;
import static dev.lockstep.testing.differential.MarkedSql.spelled;
import static dev.lockstep.testing.differential.ValueType.BOOLEAN;
import static dev.lockstep.testing.differential.ValueType.DECIMAL;
import static dev.lockstep.testing.differential.ValueType.DOUBLE;
import static dev.lockstep.testing.differential.ValueType.INTEGER;
import static dev.lockstep.testing.differential.ValueType.NUMBERS;
import static dev.lockstep.testing.differential.ValueType.PRICE;
import static dev.lockstep.testing.differential.ValueType.TEXT;
import static dev.lockstep.testing.differential.ValueType.TIME;
import static dev.lockstep.testing.differential.ValueType.WEIGHTED;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Draws expressions, and the aggregates and subqueries in them. */
final class RandomExpressions {
  private final Draws draws;
  private final SampleTables samples;
  private final RandomSelects selects;

  RandomExpressions(Draws draws, SampleTables samples, RandomSelects selects) {
    this.draws = draws;
    this.samples = samples;
    this.selects = selects;
  }

  /** Returns a type, mostly one that a column has, so that few columns go unread. */
  ValueType type(ExpressionScope scope) {
    return scope.own().isEmpty() || draws.chance(35)
        ? draws.oneOf(WEIGHTED)
        : draws.oneOf(scope.own()).type();
  }

  TypedSql any(ExpressionScope scope, int depth) {
    ValueType type = type(scope);
    return new TypedSql(of(type, scope, depth), type);
  }

  /** Returns an expression that binds as tightly as a name does. */
  String of(ValueType type, ExpressionScope scope, int depth) {
    String leaf = leaf(type, scope);
    if (scope.windows() != null && draws.chance(45)) {
      return reducible(narrowed(scope.windows().call(type), type), leaf);
    }
    if (scope.ungrouped() != null && draws.chance(50)) {
      return reducible(narrowed(aggregate(type, scope.ungrouped(), true), type), leaf);
    }
    if (depth <= 0 || draws.chance(type == BOOLEAN ? 5 : 35)) {
      return leaf;
    }
    if (scope.nesting() > 0 && draws.chance(25)) {
      return subquery(type, scope);
    }
    Function<ValueType, String> part = partType -> of(partType, scope, depth - 1);
    if (type == PRICE || draws.chance(20)) {
      return reducible(choice(type, part), leaf);
    }
    return reducible(
        switch (type) {
          case INTEGER -> integer(part);
          case DOUBLE -> draws.chance(25) ? steadied(inexact(scope)) : real(part);
          case DECIMAL -> decimal(part);
          case TEXT -> text(part);
          case TIME -> time(part);
          default -> condition(type(scope), part);
        },
        leaf);
  }

  String subquery(ValueType type, ExpressionScope scope) {
    return reducible(
        type == BOOLEAN && draws.chance(90)
            ? subqueryCondition(scope)
            : "(" + selects.scalar(type, inner(scope)) + ")",
        leaf(type, scope));
  }

  /** Returns a condition that is more likely to keep some rows than a plain one. */
  String filter(ExpressionScope scope) {
    String condition = of(BOOLEAN, scope, 2);
    int kind = draws.between(0, 3);
    return kind == 0
        ? "(" + condition + " IS NOT FALSE)"
        : kind == 1 ? "(" + condition + optional(" OR " + of(BOOLEAN, scope, 1)) + ")" : condition;
  }

  String leaf(ValueType type, ExpressionScope scope) {
    String column = column(type, draws.chance(20) ? scope.outer() : List.of());
    if (column == null && draws.chance(88)) {
      column = column(type, scope.own());
    }
    if (column != null) {
      return column;
    }
    return draws.chance(8) ? "CAST(NULL AS " + type.sql + ")" : samples.literal(type);
  }

  @Nullable String column(ValueType type, List<TypedSql> columns) {
    List<TypedSql> typed = columns.stream().filter(column -> column.type() == type).toList();
    return typed.isEmpty() ? null : draws.oneOf(typed).sql();
  }

  /** Compares one of some columns with one of some others, mostly for equality. */
  String link(List<TypedSql> these, List<TypedSql> those) {
    for (ValueType type : draws.shuffled(WEIGHTED)) {
      String first = column(type, these);
      String second = column(type, those);
      if (first != null && second != null && (type != TIME || draws.chance(50))) {
        String operator =
            draws.chance(65) ? "=" : draws.chance(30) ? "IS NOT DISTINCT FROM" : comparison();
        return "(%s %s %s)".formatted(first, operator, second);
      }
    }
    return "TRUE";
  }

  private String comparison() {
    return draws.word("=", "<>", "<", "<=", ">", ">=");
  }

  /** Fills a template in which {@code $I}, {@code $T} and so on each stand for a new operand. */
  private String fill(Function<ValueType, String> part, String... templates) {
    String template = draws.word(templates);
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < template.length(); i++) {
      char c = template.charAt(i);
      if (c == '$') {
        text.append(part.apply(ValueType.values()["IXPDSBT".indexOf(template.charAt(++i))]));
      } else {
        text.append(c);
      }
    }
    return text.toString();
  }

  private String choice(ValueType type, Function<ValueType, String> part) {
    // $P stands for the type that is asked for.
    return fill(
        wanted -> part.apply(wanted == PRICE ? type : wanted),
        "CASE WHEN $B THEN $P ELSE $P END",
        "CASE WHEN $B THEN $P END",
        "CASE $I WHEN $I THEN $P WHEN 2 THEN NULL ELSE $P END",
        "coalesce($P, $P)",
        "nullif($P, $P)",
        "greatest($P, $P)",
        "least($P, $P)");
  }

  private String integer(Function<ValueType, String> part) {
    return fill(
        part,
        "($I + $I)",
        "($I + 1)",
        "($I - $I)",
        "($I * $I)",
        "($I * 10 - $I)",
        "(- $I)",
        "($I " + (samples.inDuckDbDialect() ? "//" : spelled("/", "//")) + " nullif($I, 0))",
        "($I % 3)",
        "abs($I)",
        "length($S)",
        "CAST(" + (samples.inDuckDbDialect() ? "" : spelled("", "trunc")) + "($X) AS INTEGER)",
        "CAST(floor($D) AS INTEGER)",
        "extract(" + draws.word("YEAR", "MONTH", "DAY", "HOUR", "MINUTE") + " FROM $T)");
  }

  private String real(Function<ValueType, String> part) {
    return fill(
        part,
        "($X + $X)",
        "($X - $I)",
        "($X * $I)",
        "($X * 0.5e0)",
        "($X / 4)",
        "CAST($I AS DOUBLE)",
        "abs($X)",
        "floor($X)",
        "ceil($X)",
        "round($X)");
  }

  private String decimal(Function<ValueType, String> part) {
    return fill(
        part,
        "($D + $D)",
        "($D - $I)",
        "($D * $D)",
        "($D * $I)",
        "(- $D)",
        "abs($D)",
        "round($D, 1)",
        "CAST($D AS DECIMAL(18, 1))",
        "CAST($I AS DECIMAL(18, 3))");
  }

  private String text(Function<ValueType, String> part) {
    return fill(
        part,
        "($S || $S)",
        "concat($S, $S)",
        "upper($S)",
        "trim($S)",
        "substring($S, 2, 2)",
        "replace($S, 'a', $S)",
        "CAST($I AS VARCHAR)",
        "CAST(CAST($T AS DATE) AS VARCHAR)",
        "strftime($T, '%d %H:%M:%S.%f')");
  }

  private String time(Function<ValueType, String> part) {
    return fill(
        part,
        "($T + INTERVAL 30 MINUTE)",
        "($T - INTERVAL 1 HOUR)",
        "($T + INTERVAL 24 HOUR)",
        "(date_trunc('day', $T) + INTERVAL 1 " + draws.word("DAY", "MONTH") + ")",
        "date_trunc('" + draws.word("second", "day", "week", "month") + "', $T)");
  }

  private String condition(ValueType type, Function<ValueType, String> part) {
    String not = draws.word("", "NOT ");
    // $P stands for the type that is compared.
    return fill(
        wanted -> part.apply(wanted == PRICE ? type : wanted),
        "($P " + comparison() + " $P)",
        "($P " + comparison() + " $P)",
        "($P " + comparison() + " $P)",
        "($I " + comparison() + " $" + draws.word("I", "X", "D") + ")",
        "($B" + optional(" AND $B") + ")",
        "($B" + optional(" OR $B") + ")",
        "(NOT $B)",
        "($B IS " + not + draws.word("TRUE", "FALSE") + ")",
        "($P IS " + not + "NULL)",
        "($P IS " + not + "DISTINCT FROM $P)",
        "($P " + not + "BETWEEN $P AND $P)",
        "($P " + not + "IN ($P, " + samples.literal(type) + draws.word("", "", ", NULL") + "))",
        "($S " + not + "LIKE " + draws.word("'a%'", "'_'", "'%b'") + ")");
  }

  private String subqueryCondition(ExpressionScope scope) {
    if (draws.chance(35)) {
      return "(%sEXISTS (%s))"
          .formatted(draws.word("", "NOT "), selects.query(null, inner(scope)).sql());
    }
    ValueType type = type(scope);
    ValueType other = NUMBERS.contains(type) && draws.chance(15) ? INTEGER : type;
    String operator =
        draws.chance(60) ? draws.word("IN", "NOT IN") : comparison() + draws.word(" ANY", " ALL");
    return "(%s %s (%s))"
        .formatted(of(type, scope, 1), operator, selects.query(List.of(other), inner(scope)).sql());
  }

  /** A subquery of a grouped query sees the keys, and may compute an aggregate of the group. */
  private ExpressionScope inner(ExpressionScope scope) {
    ExpressionScope inner = scope.inner();
    if (scope.ungrouped() == null || draws.chance(60)) {
      return inner;
    }
    List<TypedSql> outer = new ArrayList<>(inner.outer());
    for (TypedSql column : scope.ungrouped().uncorrelated().inner().outer()) {
      outer.add(new TypedSql(draws.word("min(", "max(") + column.sql() + ")", column.type()));
    }
    return ExpressionScope.of(outer, inner.tables(), inner.nesting());
  }

  /**
   * Returns a call of an aggregate function with an exact result.
   *
   * @param ordered whether the call may have an ORDER BY, which it may not before OVER
   */
  String aggregate(ValueType type, ExpressionScope rows, boolean ordered) {
    String distinct = draws.chance(15) ? optional("DISTINCT ") : "";
    String call;
    if (type == INTEGER && draws.chance(45)) {
      call =
          draws.chance(40)
              ? "count(*)"
              : "count(" + distinct + argument(draws.oneOf(WEIGHTED), rows) + ")";
    } else if (NUMBERS.contains(type) && draws.chance(60)) {
      call = "sum(" + distinct + argument(type, rows) + ")";
    } else if (type == BOOLEAN && draws.chance(60)) {
      call = draws.word("bool_and(", "bool_or(") + argument(type, rows) + ")";
    } else if (type == TEXT && ordered && draws.chance(25)) {
      call = "string_agg(%1$s, '-' ORDER BY %1$s)".formatted(argument(type, rows));
    } else {
      call = draws.word("min(", "max(") + argument(type, rows) + ")";
    }
    return draws.chance(12)
        ? call + optional(" FILTER (WHERE " + of(BOOLEAN, rows.uncorrelated(), 1) + ")")
        : call;
  }

  /** An aggregate of outer columns alone would belong to the outer query. */
  private String argument(ValueType type, ExpressionScope rows) {
    String own = column(type, rows.own());
    return own != null && draws.chance(25)
        ? "coalesce(%s, %s)".formatted(own, of(type, rows, 1))
        : of(type, rows.uncorrelated(), 1);
  }

  /** Returns a call of an aggregate function whose last digits depend on the order of its rows. */
  String statistic(ExpressionScope rows) {
    String first = argument(draws.chance(50) ? PRICE : draws.oneOf(NUMBERS), rows);
    return draws.chance(20)
        ? "%s(%s, %s)"
            .formatted(draws.word("covar_pop", "covar_samp"), first, argument(DOUBLE, rows))
        : "%s(%s)"
            .formatted(
                draws.word("avg", "avg", "stddev", "stddev_pop", "var_samp", "var_pop"), first);
  }

  /** Returns a DOUBLE in whose last digits two right answers may differ. */
  String inexact(ExpressionScope scope) {
    if (scope.windows() != null) {
      return scope.windows().statistic();
    }
    return scope.ungrouped() != null
        ? statistic(scope.ungrouped())
        : fill(type -> of(type, scope, 1), "($D / nullif($D, 0))", "($D / 7000)", "sqrt(abs($X))");
  }

  /** DuckDB's sums have 38 digits, and so lose places beside a DECIMAL that has more of those. */
  static String narrowed(String call, ValueType type) {
    if (!MarkedSql.forDuckDb(call).startsWith("sum(") || type == DOUBLE) {
      return call;
    }
    return spelled("", "CAST(")
        + call
        + spelled("", type == INTEGER ? " AS BIGINT)" : " AS DECIMAL(24, 8))");
  }

  /** Rounds at a point on which no simple fraction lies. */
  private static String steadied(String inexact) {
    return "floor(" + inexact + " * 16 + 0.00123456e0)";
  }
}
