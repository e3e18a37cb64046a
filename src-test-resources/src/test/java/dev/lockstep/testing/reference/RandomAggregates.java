package dev.lockstep.testing.reference;

import java.util.ArrayList;
import java.util.List;

/** Aggregates over the windows or horizons of two relations, as a subquery. */
final class RandomAggregates {
  private static final List<String> FUNCTIONS = List.of("count", "sum", "avg", "min", "max");

  private final Dice dice;
  private final Relation driver;
  private final Relation probe;
  private final Term driverTime;
  private final Term probeTime;
  private final Term on;
  private final List<Tuple> probes;
  private final String function;
  private final Term argument;
  private final Term counted;

  RandomAggregates(Dice dice, Relation driver, Relation probe) {
    this.dice = dice;
    this.driver = driver;
    this.probe = probe;
    this.driverTime = Term.column(driver.time(), "ts");
    this.probeTime = Term.column(probe.time(), "ts");
    List<Term> conditions = dice.keys(driver, probe);
    conditions.addAll(dice.predicates(driver, probe));
    this.on = Term.all(conditions);
    this.probes = NaiveJoins.sorted(probe.tuples(), probeTime);
    this.function = dice.oneOf(FUNCTIONS);
    Term value = Term.column(dice.oneOf(probe.exact()), "v");
    Term weight = Term.column(dice.oneOf(driver.exact()), "n");
    this.argument = dice.chance(70) ? value : dice.chance(50) ? weight : sum(value, weight);
    this.counted = dice.chance(50) ? Term.constant("*", 1.0) : Term.column(probe.time(), "id");
  }

  private static Term sum(Term first, Term second) {
    return new Term(
        first.sql() + " + " + second.sql(),
        t ->
            first.of(t) == null || second.of(t) == null
                ? null
                : (Double) first.of(t) + (Double) second.of(t));
  }

  Relation any() {
    int form = dice.between(0, 4);
    return form < 2 ? windowOffset() : form < 4 ? range() : horizon();
  }

  private Relation windowOffset() {
    long start = dice.offset(-6, 2);
    long end = start + dice.offset(0, 8);
    int limit = dice.chance(20) ? dice.between(1, 3) : Integer.MAX_VALUE;
    Term where = dice.where(dice.chance(60) ? driver.exact() : probe.exact());
    boolean having = dice.chance(20);
    List<Row> rows = new ArrayList<>();
    for (Tuple row : NaiveJoins.sorted(driver.tuples(), driverTime)) {
      List<Tuple> window = within(row, start, end).stream().limit(limit).map(row::with).toList();
      List<Tuple> padded =
          window.isEmpty() ? List.of(row.with(Tuple.padding(probe.aliases()))) : window;
      List<Tuple> kept = padded.stream().filter(where::holds).toList();
      if (!kept.isEmpty() && (!having || kept.size() > 1)) {
        rows.add(result(row, kept));
      }
    }
    String join =
        dice.chance(70)
            ? driver.sql() + " LEFT WINDOW JOIN " + probe.asRightSide()
            : probe.sql() + " RIGHT WINDOW JOIN " + driver.asRightSide();
    return subquery(
        join
            + on.after("ON")
            + (" WINDOW_OFFSET(" + Term.duration(start) + ", " + Term.duration(end) + ")")
            + (limit == Integer.MAX_VALUE ? "" : " JLIMIT " + limit)
            + where.after("WHERE")
            + (having ? " HAVING count(*) > 1" : ""),
        rows);
  }

  private Relation range() {
    boolean byColumn = dice.chance(25);
    Term seconds = Term.column(driver.time(), "n");
    long fixedStart = dice.offset(-6, 2);
    long end = byColumn ? dice.offset(0, 4) : fixedStart + dice.offset(0, 8);
    boolean prevailing = dice.chance(60);
    Term where = dice.where(driver.exact());
    List<Row> rows = new ArrayList<>();
    for (Tuple row : NaiveJoins.sorted(driver.tuples(), driverTime)) {
      List<Tuple> window = new ArrayList<>();
      if (driverTime.of(row) != null && !(byColumn && seconds.of(row) == null)) {
        long start = byColumn ? -((Double) seconds.of(row)).longValue() * Term.SECOND : fixedStart;
        List<Tuple> earlier = within(row, -1000 * Term.SECOND, start - 1);
        if (prevailing && !earlier.isEmpty() && within(row, start, start).isEmpty()) {
          window.add(earlier.get(earlier.size() - 1));
        }
        window.addAll(within(row, start, end));
      }
      if (where.holds(row)) {
        rows.add(result(row, window.stream().map(row::with).toList()));
      }
    }
    String start =
        byColumn ? "CAST(" + seconds.sql() + " AS INT) seconds PRECEDING" : bound(fixedStart);
    return subquery(
        (driver.sql() + " WINDOW JOIN " + probe.asRightSide() + on.after("ON"))
            + (" RANGE BETWEEN " + start + " AND " + bound(end))
            + (prevailing ? "" : " EXCLUDE PREVAILING")
            + where.after("WHERE"),
        rows);
  }

  private static String bound(long offset) {
    String amount = Math.abs(offset) / Term.MILLISECOND + " milliseconds";
    return offset == 0 ? "CURRENT ROW" : amount + (offset < 0 ? " PRECEDING" : " FOLLOWING");
  }

  /** Returns one row for each offset, whose {@code id} is the offset's sign. */
  private Relation horizon() {
    List<Long> offsets = List.of(dice.offset(-4, -1), 0L, dice.offset(1, 4));
    Term where = dice.where(driver.exact());
    List<Row> rows = new ArrayList<>();
    for (long offset : offsets) {
      List<Tuple> pairs = new ArrayList<>();
      for (Tuple row : driver.tuples().stream().filter(where::holds).toList()) {
        List<Tuple> earlier = within(row, -1000 * Term.SECOND, offset);
        pairs.add(
            row.with(
                earlier.isEmpty()
                    ? Tuple.padding(probe.aliases())
                    : earlier.get(earlier.size() - 1)));
      }
      Long newest =
          pairs.stream()
              .map(t -> (Long) probeTime.of(t))
              .filter(t -> t != null)
              .max(Long::compare)
              .orElse(null);
      if (!pairs.isEmpty()) {
        rows.add(new Row((double) Long.signum(offset), newest, "a", count(pairs), value(pairs)));
      }
    }
    String list = String.join(", ", offsets.stream().map(Term::duration).toList());
    return Relation.named(
        ("(SELECT sign(h.offset) AS id, max("
                + probeTime.sql()
                + ") AS ts, CAST('a' AS VARCHAR) AS k, "
                + aggregates())
            + (" FROM " + driver.sql() + " HORIZON JOIN " + probe.asRightSide() + on.after("ON"))
            + (" LIST (" + list + ") AS h" + where.after("WHERE") + " ORDER BY id)"),
        dice.alias(),
        rows);
  }

  private List<Tuple> within(Tuple row, long start, long end) {
    Term window =
        Term.all(
            List.of(
                on,
                probeTime.compared(">=", driverTime.shifted(start)),
                probeTime.compared("<=", driverTime.shifted(end))));
    return NaiveJoins.passing(row, probes, window);
  }

  private Row result(Tuple row, List<Tuple> pairs) {
    Row own = row.get(driver.time());
    return new Row(own.id(), own.ts(), own.k(), count(pairs), value(pairs));
  }

  private Double count(List<Tuple> pairs) {
    return NaiveJoins.aggregate("count", pairs, counted);
  }

  /** Averages are rounded down, so that later comparisons do not hang on the last digit. */
  private Double value(List<Tuple> pairs) {
    Double value = NaiveJoins.aggregate(function, pairs, argument);
    return value != null && function.equals("avg")
        ? Double.valueOf(Math.floor(value * 1024 + 0.001))
        : value;
  }

  private String aggregates() {
    String call = function + "(" + argument.sql() + ")";
    return "count("
        + counted.sql()
        + ") AS n, "
        + (function.equals("avg") ? "floor(" + call + " * 1024 + 0.001)" : call)
        + " AS v";
  }

  private Relation subquery(String from, List<Row> rows) {
    String columns = "%1$s.id, %1$s.ts, %1$s.k, ".formatted(driver.time());
    return Relation.named(
        "(SELECT " + columns + aggregates() + " FROM " + from + ")", dice.alias(), rows);
  }
}
