package dev.lockstep.testing.reference;

import java.util.List;

/**
 * Something that can stand in FROM, with the rows that it must give.
 *
 * @param aliases the tables and subqueries whose columns are visible
 * @param time the alias whose {@code ts} is the time column
 * @param exact the aliases whose numbers are not interpolated, and so are safe to compare
 * @param ordered whether the order of the rows with a time is defined
 * @param isJoin whether it needs parentheses as the right side of a join
 */
record Relation(
    String sql,
    List<String> aliases,
    String time,
    List<String> exact,
    List<Tuple> tuples,
    boolean ordered,
    boolean isJoin) {
  static Relation named(String sql, String alias, List<Row> rows) {
    List<String> aliases = List.of(alias);
    List<Tuple> tuples = rows.stream().map(row -> Tuple.of(alias, row)).toList();
    return new Relation(sql + " " + alias, aliases, alias, aliases, tuples, true, false);
  }

  String asRightSide() {
    return isJoin ? "(" + sql + ")" : sql;
  }
}
