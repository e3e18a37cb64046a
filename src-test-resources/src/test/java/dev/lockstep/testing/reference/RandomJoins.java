package dev.lockstep.testing.reference;

import dev.lockstep.testing.reference.NaiveJoins.Keep;
import dev.lockstep.testing.reference.NaiveJoins.Matcher;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/** Joins two relations in one random form, as SQL and by the naive evaluator. */
final class RandomJoins {
  private static final List<String> INEQUALITIES = List.of(">=", ">", "<=", "<");

  private final Dice dice;
  private final Relation left;
  private final Relation right;
  private final List<Term> keys = new ArrayList<>();
  private final List<Term> on = new ArrayList<>();
  private Relation driver;
  private Relation probe;
  private Term driverTime;
  private Term probeTime;

  /** What candidates must satisfy although ON does not say so. */
  private final List<Term> implied = new ArrayList<>();

  private String clauses = "";

  RandomJoins(Dice dice, Relation left, Relation right) {
    this.dice = dice;
    this.left = left;
    this.right = right;
  }

  Relation any() {
    return switch (dice.between(0, 11)) {
      case 0, 1, 2 -> sidedAsof();
      case 3, 4 -> asofWithKind();
      case 5 -> implicitAsof();
      case 6 -> nearest();
      case 7 -> right.isJoin() || left.isJoin() ? nearest() : interpolate();
      case 8 -> window();
      case 9 -> splice();
      default -> ordinary();
    };
  }

  /** Chooses the driving side and the keys, and returns the side's word. */
  private String drive(boolean mayBeRight, boolean withPredicates) {
    boolean swapped = mayBeRight && dice.chance(35);
    driver = swapped ? right : left;
    probe = swapped ? left : right;
    driverTime = Term.column(driver.time(), "ts");
    probeTime = Term.column(probe.time(), "ts");
    keys.addAll(dice.keys(driver, probe));
    on.addAll(keys);
    on.addAll(withPredicates ? dice.predicates(driver, probe) : List.of());
    return swapped ? "RIGHT" : "LEFT";
  }

  private Term perhapsTruncated(Term time) {
    return dice.chance(20) ? time.truncated(dice.between(1, 2) * Term.SECOND) : time;
  }

  private Relation sidedAsof() {
    String side = drive(true, true);
    if (dice.chance(20)) {
      implied.add(driverTime.compared(">=", probeTime));
      return asof(side + " ASOF", Keep.LEFT, driverTime, ">=", probeTime, true);
    }
    String operator = dice.chance(15) ? "=" : dice.oneOf(INEQUALITIES);
    Term from = perhapsTruncated(driverTime);
    Term to = perhapsTruncated(probeTime);
    on.add(dice.comparison(from, operator, to));
    return asof(side + " ASOF", Keep.LEFT, from, operator, to, true);
  }

  private Relation asofWithKind() {
    Keep keep = dice.oneOf(List.of(Keep.values()));
    drive(false, true);
    String operator = dice.oneOf(INEQUALITIES);
    String words = keep == Keep.INNER && dice.chance(50) ? "ASOF" : "ASOF " + keep;
    if (dice.chance(25)) {
      String column = dice.oneOf(List.of("v", "id", "k"));
      Term from = Term.column(dice.oneOf(driver.exact()), column);
      Term to = Term.column(dice.oneOf(probe.exact()), column);
      on.add(dice.comparison(from, operator, to));
      Matcher matcher = picking(operator.startsWith(">"), to, 1, false, false);
      return finish(words, keep, matcher, to, false);
    }
    Term from = dice.chance(20) ? driverTime.shifted(dice.offset(-3, 3)) : driverTime;
    Term to = dice.chance(20) ? probeTime.shifted(dice.offset(-3, 3)) : probeTime;
    on.add(dice.comparison(from, operator, to));
    if (from == driverTime && to == probeTime && dice.chance(40)) {
      long reach = dice.offset(1, 4) * (operator.startsWith(">") ? 1 : -1);
      String bound = Term.mirrored(operator).substring(0, 1) + (dice.chance(50) ? "=" : "");
      on.add(
          dice.chance(50)
              ? dice.comparison(driverTime, bound, probeTime.shifted(reach))
              : dice.comparison(driverTime.shifted(-reach), bound, probeTime));
    }
    return asof(words, keep, from, operator, to, keep == Keep.INNER || keep == Keep.LEFT);
  }

  private Relation implicitAsof() {
    drive(false, true);
    if (dice.chance(30)) {
      String operator = dice.oneOf(INEQUALITIES);
      Term match = dice.comparison(driverTime, operator, probeTime);
      implied.add(match);
      boolean outer = dice.chance(50);
      Matcher matcher = picking(operator.startsWith(">"), probeTime, 1, false, false);
      Relation joined =
          finish(
              outer ? "LEFT ASOF" : "ASOF",
              outer ? Keep.LEFT : Keep.INNER,
              matcher,
              probeTime,
              true);
      String head = left.sql() + (outer ? " LEFT" : "") + " ASOF JOIN " + right.asRightSide();
      return withSql(joined, head + match.after("MATCH_CONDITION") + Term.all(on).after("ON"));
    }
    String operator = dice.chance(50) ? ">=" : ">";
    implied.add(driverTime.compared(operator, probeTime));
    return asof(
        operator.equals(">") ? "LT" : "ASOF", Keep.LEFT, driverTime, operator, probeTime, true);
  }

  private Relation asof(
      String words, Keep keep, Term from, String operator, Term to, boolean options) {
    tolerance(from, to);
    boolean ignoreNulls = options && dice.chance(12);
    int limit = options && !ignoreNulls ? limit(1) : 1;
    boolean ties = options && !ignoreNulls && withTies();
    clauses += ignoreNulls ? " IGNORE NULLS" : "";
    Matcher matcher = picking(operator.startsWith(">"), to, limit, ties, ignoreNulls);
    return limited(limit, finish(words, keep, matcher, probeTime, true));
  }

  private Matcher picking(
      boolean latest, Term value, int limit, boolean ties, boolean ignoreNulls) {
    return (row, probes) -> {
      List<Tuple> candidates = candidates(row, probes);
      List<Tuple> best = latest ? NaiveJoins.reversed(candidates) : candidates;
      return choose(candidates, best, limit, ties ? value::of : null, ignoreNulls);
    };
  }

  private List<Tuple> choose(
      List<Tuple> candidates,
      List<Tuple> best,
      int limit,
      Function<Tuple, Object> tie,
      boolean ignoreNulls) {
    return ignoreNulls
        ? NaiveJoins.firstValues(best, probe.aliases())
        : NaiveJoins.take(candidates, best, limit, tie);
  }

  private List<Tuple> candidates(Tuple row, List<Tuple> probes) {
    return NaiveJoins.passing(
        row, NaiveJoins.passing(row, probes, Term.all(on)), Term.all(implied));
  }

  private void tolerance(Term from, Term to) {
    implied.add(from.isNull(false));
    implied.add(to.isNull(false));
    if (dice.chance(30)) {
      long reach = dice.offset(0, 4);
      clauses += " TOLERANCE " + Term.duration(reach);
      within(from, to, -reach, reach);
    }
  }

  private void within(Term from, Term to, long start, long end) {
    implied.add(to.compared(">=", from.shifted(start)));
    implied.add(to.compared("<=", from.shifted(end)));
  }

  private int limit(int otherwise) {
    if (!dice.chance(35)) {
      return otherwise;
    }
    int limit = dice.chance(5) ? 0 : dice.between(1, 4);
    clauses += " JLIMIT " + limit;
    return limit;
  }

  private boolean withTies() {
    boolean ties = clauses.contains("JLIMIT") && dice.chance(40);
    clauses += ties ? " WITH TIES" : "";
    return ties;
  }

  private Relation nearest() {
    boolean outer = dice.chance(60);
    String side = drive(outer, true);
    tolerance(driverTime, probeTime);
    boolean ignoreNulls = dice.chance(12);
    int limit = ignoreNulls ? 1 : limit(1);
    boolean ties = withTies();
    clauses += ignoreNulls ? " IGNORE NULLS" : "";
    Matcher matcher =
        (row, probes) -> {
          List<Tuple> candidates = candidates(row, probes);
          long time = candidates.isEmpty() ? 0 : (Long) driverTime.of(row);
          Function<Tuple, Object> distance = c -> Math.abs((Long) probeTime.of(c) - time);
          List<Tuple> best = NaiveJoins.nearestFirst(candidates, probeTime, time);
          return choose(candidates, best, limit, ties ? distance : null, ignoreNulls);
        };
    String words = outer ? side + " NEAREST" : "NEAREST";
    return limited(limit, finish(words, outer ? Keep.LEFT : Keep.INNER, matcher, probeTime, true));
  }

  private Relation interpolate() {
    boolean outer = dice.chance(60);
    String side = drive(outer, true);
    tolerance(driverTime, probeTime);
    boolean keyedByN = keys.stream().anyMatch(key -> key.sql().endsWith(".n"));
    Matcher matcher =
        (row, probes) ->
            driverTime.of(row) == null
                ? List.of()
                : NaiveJoins.interpolate(
                    candidates(row, probes), probe.time(), (Long) driverTime.of(row), keyedByN);
    String words = outer ? side + " INTERPOLATE" : "INTERPOLATE";
    Relation joined = finish(words, outer ? Keep.LEFT : Keep.INNER, matcher, probeTime, true);
    return new Relation(
        joined.sql(), joined.aliases(), joined.time(), driver.exact(), joined.tuples(), true, true);
  }

  private Relation window() {
    String side = drive(true, true);
    long start = dice.offset(-5, 2);
    long end = start + dice.offset(0, 6);
    clauses = " WINDOW_OFFSET(" + Term.duration(start) + ", " + Term.duration(end) + ")";
    within(driverTime, probeTime, start, end);
    int limit = limit(Integer.MAX_VALUE);
    Matcher matcher = picking(false, probeTime, limit, false, false);
    return limited(limit, finish(side + " WINDOW", Keep.LEFT, matcher, probeTime, true));
  }

  private Relation splice() {
    drive(false, false);
    Tuple padding = Tuple.padding(left.aliases()).with(Tuple.padding(right.aliases()));
    List<Tuple> lefts = NaiveJoins.sorted(left.tuples(), driverTime);
    List<Tuple> rights = NaiveJoins.sorted(right.tuples(), probeTime);
    Term partners =
        Term.all(List.of(Term.all(keys), driverTime.isNull(false), probeTime.isNull(false)));
    List<Tuple> result = new ArrayList<>();
    Set<List<Tuple>> groups = new LinkedHashSet<>();
    for (Tuple row : lefts) {
      List<Tuple> group = NaiveJoins.passing(row, rights, partners);
      if (group.isEmpty()) {
        result.add(padding.with(row));
      } else if (groups.add(group)) {
        List<Tuple> own = NaiveJoins.passing(group.get(0), lefts, partners);
        result.addAll(NaiveJoins.splice(own, group, driverTime, probeTime, padding));
      }
    }
    rights.stream()
        .filter(row -> NaiveJoins.passing(row, lefts, partners).isEmpty())
        .forEach(row -> result.add(padding.with(row)));
    return relation("SPLICE", result, false, true);
  }

  private Relation ordinary() {
    Keep keep = dice.oneOf(List.of(Keep.values()));
    boolean sided = keep == Keep.SEMI || keep == Keep.ANTI;
    String side = drive(sided, true);
    boolean onTime = dice.chance(70);
    if (onTime) {
      on.add(dice.comparison(perhapsTruncated(driverTime), "=", perhapsTruncated(probeTime)));
    } else if (on.isEmpty() || dice.chance(30)) {
      on.add(dice.comparison(driverTime, dice.oneOf(INEQUALITIES), probeTime));
    }
    if (keep == Keep.SEMI && !onTime) {
      on.add(probeTime.isNull(false));
    }
    List<Tuple> tuples =
        NaiveJoins.join(
            driver.tuples(),
            NaiveJoins.sorted(probe.tuples(), probeTime),
            driver,
            probe,
            keep,
            this::candidates);
    return relation(sided ? side + " " + keep : keep.name(), tuples, false, true);
  }

  private Relation finish(
      String words, Keep keep, Matcher matcher, Term probeOrder, boolean onTime) {
    List<Tuple> drivers = NaiveJoins.sorted(driver.tuples(), driverTime);
    List<Tuple> probes = NaiveJoins.sorted(probe.tuples(), probeOrder);
    List<Tuple> tuples = NaiveJoins.join(drivers, probes, driver, probe, keep, matcher);
    boolean ordered = onTime && keep != Keep.RIGHT && keep != Keep.FULL;
    return relation(words, tuples, ordered, keep != Keep.SEMI && keep != Keep.ANTI);
  }

  private Relation relation(String words, List<Tuple> tuples, boolean ordered, boolean showsProbe) {
    String condition = Term.all(dice.shuffled(on)).after("ON");
    String sql = left.sql() + " " + words + " JOIN " + right.asRightSide() + condition + clauses;
    return new Relation(
        sql,
        showsProbe ? both(Relation::aliases) : driver.aliases(),
        driver.time(),
        showsProbe ? both(Relation::exact) : driver.exact(),
        tuples,
        ordered,
        true);
  }

  private List<String> both(Function<Relation, List<String>> aliases) {
    return Stream.concat(aliases.apply(left).stream(), aliases.apply(right).stream()).toList();
  }

  private static Relation limited(int limit, Relation join) {
    List<Tuple> tuples = limit == 0 ? List.of() : join.tuples();
    return new Relation(
        join.sql(), join.aliases(), join.time(), join.exact(), tuples, join.ordered(), true);
  }

  private static Relation withSql(Relation join, String sql) {
    return new Relation(
        sql, join.aliases(), join.time(), join.exact(), join.tuples(), join.ordered(), true);
  }
}
