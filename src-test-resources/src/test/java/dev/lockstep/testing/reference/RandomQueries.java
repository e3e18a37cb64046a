package dev.lockstep.testing.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Makes a few random tables, and then nested joins over them with the rows they must give. */
final class RandomQueries {
  private static final int TABLES = 4;
  private static final int MAX_INPUT_ROWS = 150;

  private final Dice dice;
  private final List<List<Row>> tables = new ArrayList<>();
  private final List<String> setUp = new ArrayList<>();

  /** A query, its rows, and the column whose rows, where it is not NULL, have a defined order. */
  record Query(String sql, List<List<Object>> rows, int orderedBy) {}

  RandomQueries(Dice dice) {
    this.dice = dice;
    for (int i = 0; i < TABLES; i++) {
      createTable("r" + i);
    }
  }

  List<String> setUp() {
    return setUp;
  }

  private void createTable(String name) {
    int digits = dice.oneOf(List.of(3, 6, 9));
    long tick = digits == 3 ? 1_000_000 : digits == 6 ? 1_000 : 1;
    boolean sorted = dice.chance(60);
    int nulls = dice.oneOf(List.of(0, 15, 15, 50));
    int size = dice.chance(7) ? 0 : dice.between(1, dice.chance(20) ? 40 : 12);
    long onlyTime = dice.chance(7) ? dice.time() : Long.MIN_VALUE;
    List<Row> rows = new ArrayList<>();
    for (int i = 0; i < size; i++) {
      long time =
          onlyTime != Long.MIN_VALUE
              ? onlyTime
              : dice.time() + (dice.chance(15) ? tick * dice.between(-1, 1) : 0);
      rows.add(
          new Row(
              (double) i,
              !sorted && dice.chance(nulls / 2) ? null : time,
              dice.chance(nulls) ? null : dice.oneOf(List.of("a", "a", "b", "c", "温度")),
              dice.chance(nulls) ? null : (double) dice.between(0, 2),
              dice.chance(nulls) ? null : dice.between(0, 8) / 2.0));
    }
    if (sorted) {
      rows.sort(Comparator.comparing(Row::ts));
    }
    tables.add(rows);
    setUp.add(
        "CREATE TABLE "
            + name
            + " (id INT, ts TIMESTAMP("
            + digits
            + "), k VARCHAR, n INT, v DOUBLE)");
    for (int start = 0; start < size; ) {
      int end = dice.between(start + 1, size);
      List<String> tuples =
          rows.subList(start, end).stream()
              .map(
                  row ->
                      "("
                          + String.join(", ", row.values().stream().map(Dice::literal).toList())
                          + ")")
              .toList();
      setUp.add("INSERT INTO " + name + " VALUES " + String.join(", ", tuples));
      start = end;
    }
  }

  Query next() {
    Relation from = join(dice.oneOf(List.of(0, 0, 1, 1, 2)));
    Term where = dice.where(from.exact());
    List<Tuple> tuples = from.tuples().stream().filter(where::holds).toList();
    String tail = " FROM " + from.sql() + where.after("WHERE");
    if (dice.chance(15)) {
      Term value = Term.column(dice.oneOf(from.exact()), "v");
      List<Object> totals =
          Arrays.asList((double) tuples.size(), NaiveJoins.aggregate("sum", tuples, value));
      String sql = "SELECT count(*), sum(v) FROM (SELECT " + value.sql() + tail + ")";
      return new Query(sql, List.of(totals), -1);
    }
    List<Term> columns = new ArrayList<>(List.of(Term.column(from.time(), "ts")));
    for (String alias : from.aliases()) {
      Row.COLUMNS.stream()
          .filter(name -> dice.chance(60))
          .forEach(name -> columns.add(Term.column(alias, name)));
    }
    String list = String.join(", ", columns.stream().map(Term::sql).toList());
    List<List<Object>> rows =
        tuples.stream().map(tuple -> columns.stream().map(c -> c.of(tuple)).toList()).toList();
    return new Query("SELECT " + list + tail, rows, from.ordered() ? 0 : -1);
  }

  private Relation join(int depth) {
    Relation left = input(depth);
    Relation right = input(dice.chance(50) ? depth : 0);
    return dice.chance(20)
        ? new RandomAggregates(dice, left, right).any()
        : new RandomJoins(dice, left, right).any();
  }

  /** Returns an input whose rows come in a defined order, since that order settles ties. */
  private Relation input(int depth) {
    Relation relation = depth > 0 && dice.chance(70) ? join(depth - 1) : table();
    if (relation.tuples().size() > MAX_INPUT_ROWS) {
      return table();
    }
    boolean hidesTables =
        relation.sql().contains("ASOF SEMI") || relation.sql().contains("ASOF ANTI");
    boolean hasNullTimes =
        relation.tuples().stream().anyMatch(t -> t.get(relation.time()).ts() == null);
    boolean defined = relation.ordered() && !(hasNullTimes && relation.sql().contains("JOIN"));
    return defined && !hidesTables && dice.chance(60) ? relation : subquery(relation, !defined);
  }

  private Relation table() {
    int index = dice.between(0, TABLES - 1);
    return Relation.named("r" + index, dice.alias(), tables.get(index));
  }

  private Relation subquery(Relation from, boolean sort) {
    Term where = dice.where(from.exact());
    List<Term> columns = new ArrayList<>();
    boolean tiesAreOpen = false;
    for (String name : Row.COLUMNS) {
      Term column = Term.column(dice.oneOf(from.exact()), name);
      if (name.equals("ts") && dice.chance(25)) {
        // A join may sort by the untruncated time, which settles ties otherwise than stored order.
        tiesAreOpen = !NaiveJoins.sorted(from.tuples(), column).equals(from.tuples());
        column =
            dice.chance(50) ? column.truncated(Term.SECOND) : column.shifted(dice.offset(-2, 2));
      }
      columns.add(column);
    }
    List<Row> rows = new ArrayList<>();
    from.tuples().stream()
        .filter(where::holds)
        .forEach(
            tuple -> rows.add(Row.of(columns.stream().map(column -> column.of(tuple)).toList())));
    List<String> items = new ArrayList<>();
    columns.forEach(column -> items.add(column.sql() + " AS " + Row.COLUMNS.get(items.size())));
    String order = "";
    if (sort || tiesAreOpen || dice.chance(10)) {
      Comparator<Row> comparator = (first, second) -> 0;
      List<String> keys = dice.shuffled(Row.COLUMNS);
      for (String key : keys) {
        comparator =
            comparator.thenComparing(row -> row.get(key), Comparator.nullsLast(Term::compare));
      }
      rows.sort(comparator);
      order = " ORDER BY " + String.join(", ", keys);
    }
    String sql =
        "(SELECT "
            + String.join(", ", items)
            + " FROM "
            + from.sql()
            + where.after("WHERE")
            + order
            + ")";
    return Relation.named(sql, dice.alias(), rows);
  }
}
