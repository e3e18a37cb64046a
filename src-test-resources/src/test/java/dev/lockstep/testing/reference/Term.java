package dev.lockstep.testing.reference;

import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** An expression as SQL and as a function; NULL is null, and a condition gives a Boolean. */
record Term(String sql, Function<Tuple, Object> value) {
  static final long MILLISECOND = 1_000_000;
  static final long SECOND = 1000 * MILLISECOND;

  static Term column(String alias, String name) {
    return new Term(alias + "." + name, tuple -> tuple.get(alias).get(name));
  }

  static Term constant(String sql, Object value) {
    return new Term(sql, tuple -> value);
  }

  Object of(Tuple tuple) {
    return value.apply(tuple);
  }

  boolean holds(Tuple tuple) {
    return Boolean.TRUE.equals(of(tuple));
  }

  /** Returns a function of this term that is NULL where the term is. */
  Term map(String text, Function<Object, Object> function) {
    return new Term(text, tuple -> of(tuple) == null ? null : function.apply(of(tuple)));
  }

  Term shifted(long nanoseconds) {
    String text = sql + (nanoseconds < 0 ? " - " : " + ") + duration(Math.abs(nanoseconds));
    return map(text, time -> (Long) time + nanoseconds);
  }

  Term truncated(long unit) {
    String text = "timetruncate(" + sql + ", " + duration(unit) + ")";
    return map(text, time -> Math.floorDiv((Long) time, unit) * unit);
  }

  static String duration(long nanoseconds) {
    return nanoseconds % SECOND == 0
        ? nanoseconds / SECOND + "s"
        : nanoseconds / MILLISECOND + "ms";
  }

  Term compared(String operator, Term other) {
    String text = sql + " " + operator + " " + other.sql;
    if (operator.equals("IS NOT DISTINCT FROM")) {
      return new Term(text, tuple -> Objects.equals(of(tuple), other.of(tuple)));
    }
    IntPredicate test =
        switch (operator) {
          case "=" -> sign -> sign == 0;
          case "<>" -> sign -> sign != 0;
          case "<" -> sign -> sign < 0;
          case "<=" -> sign -> sign <= 0;
          case ">" -> sign -> sign > 0;
          case ">=" -> sign -> sign >= 0;
          default -> throw new IllegalArgumentException(operator);
        };
    return new Term(
        text,
        tuple ->
            of(tuple) == null || other.of(tuple) == null
                ? null
                : test.test(compare(of(tuple), other.of(tuple))));
  }

  /** Returns the operator that means the same with its operands swapped. */
  static String mirrored(String operator) {
    return operator.equals("<>")
        ? operator
        : operator.replace('<', '#').replace('>', '<').replace('#', '>');
  }

  static int compare(Object first, Object second) {
    if (first instanceof String text) {
      return text.compareTo((String) second);
    }
    return first instanceof Long time
        ? time.compareTo((Long) second)
        : ((Double) first).compareTo((Double) second);
  }

  Term isNull(boolean expected) {
    return new Term(
        sql + (expected ? " IS NULL" : " IS NOT NULL"), tuple -> (of(tuple) == null) == expected);
  }

  Term or(Term other) {
    return new Term(
        "(" + sql + " OR " + other.sql + ")", tuple -> holds(tuple) || other.holds(tuple));
  }

  static Term all(List<Term> conditions) {
    List<Term> parts = List.copyOf(conditions);
    return new Term(
        String.join(" AND ", parts.stream().map(Term::sql).toList()),
        tuple -> parts.stream().allMatch(part -> part.holds(tuple)));
  }

  /** Returns this condition as a clause, or nothing if it is empty. */
  String after(String keyword) {
    return sql.isEmpty() ? "" : " " + keyword + " " + sql;
  }
}
