package dev.lockstep.testing.reference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;

/**
 * The joins as the manual defines them: nested loops over lists, sharing no code with the engine.
 */
final class NaiveJoins {
  /** Which rows a join returns. */
  enum Keep {
    INNER,
    LEFT,
    RIGHT,
    FULL,
    SEMI,
    ANTI
  }

  /** Chooses a driver row's matches from all probe rows. */
  interface Matcher extends BiFunction<Tuple, List<Tuple>, List<Tuple>> {}

  private NaiveJoins() {}

  /** Sorts by a value, NULLs first, and keeps equal rows in their order. */
  static List<Tuple> sorted(List<Tuple> tuples, Term key) {
    List<Tuple> copy = new ArrayList<>(tuples);
    copy.sort(Comparator.comparing(key::of, Comparator.nullsFirst(Term::compare)));
    return copy;
  }

  static List<Tuple> passing(Tuple driver, List<Tuple> probes, Term condition) {
    return probes.stream().filter(probe -> condition.holds(driver.with(probe))).toList();
  }

  static List<Tuple> join(
      List<Tuple> drivers,
      List<Tuple> probes,
      Relation driver,
      Relation probe,
      Keep keep,
      Matcher matcher) {
    List<Tuple> result = new ArrayList<>();
    Set<Tuple> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Tuple row : drivers) {
      List<Tuple> matches = matcher.apply(row, probes);
      chosen.addAll(matches);
      if (matches.isEmpty() && Set.of(Keep.LEFT, Keep.FULL, Keep.ANTI).contains(keep)) {
        result.add(row.with(Tuple.padding(probe.aliases())));
      } else if (keep != Keep.ANTI) {
        matches.stream()
            .limit(keep == Keep.SEMI ? 1 : Long.MAX_VALUE)
            .map(row::with)
            .forEach(result::add);
      }
    }
    if (keep == Keep.RIGHT || keep == Keep.FULL) {
      probes.stream()
          .filter(row -> !chosen.contains(row))
          .forEach(row -> result.add(row.with(Tuple.padding(driver.aliases()))));
    }
    return result;
  }

  /** Returns the best candidates, in the order in which the candidates come. */
  static List<Tuple> take(
      List<Tuple> candidates, List<Tuple> bestFirst, int limit, Function<Tuple, Object> tie) {
    int count = Math.min(limit, bestFirst.size());
    while (tie != null
        && count > 0
        && count < bestFirst.size()
        && tie.apply(bestFirst.get(count)).equals(tie.apply(bestFirst.get(count - 1)))) {
      count++;
    }
    List<Tuple> best = bestFirst.subList(0, count);
    return candidates.stream()
        .filter(row -> best.stream().anyMatch(other -> other == row))
        .toList();
  }

  static List<Tuple> reversed(List<Tuple> tuples) {
    List<Tuple> copy = new ArrayList<>(tuples);
    Collections.reverse(copy);
    return copy;
  }

  /**
   * Orders candidates by distance: the earlier first, and of equal times the one facing the driver.
   */
  static List<Tuple> nearestFirst(List<Tuple> candidates, Term time, long from) {
    List<Tuple> order =
        new ArrayList<>(
            reversed(candidates.stream().filter(c -> (Long) time.of(c) <= from).toList()));
    candidates.stream().filter(c -> (Long) time.of(c) > from).forEach(order::add);
    order.sort(Comparator.comparingLong(c -> Math.abs((Long) time.of(c) - from)));
    return order;
  }

  /** Returns one row in which each column has its first value that is not NULL. */
  static List<Tuple> firstValues(List<Tuple> bestFirst, List<String> aliases) {
    if (bestFirst.isEmpty()) {
      return bestFirst;
    }
    Tuple result = Tuple.padding(aliases);
    for (String alias : aliases) {
      List<Object> values = new ArrayList<>();
      for (String column : Row.COLUMNS) {
        values.add(
            bestFirst.stream()
                .map(t -> t.get(alias).get(column))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null));
      }
      result = result.with(Tuple.of(alias, Row.of(values)));
    }
    return List.of(result);
  }

  /** Interpolates a probe that is a single table; {@code n} is left alone if it is a key. */
  static List<Tuple> interpolate(
      List<Tuple> candidates, String alias, long time, boolean keyedByN) {
    Row before = null;
    Row after = null;
    for (Tuple candidate : candidates) {
      Row row = candidate.get(alias);
      before = row.ts() <= time ? row : before;
      after = row.ts() > time && after == null ? row : after;
    }
    if (before != null && before.ts() == time) {
      return List.of(Tuple.of(alias, before));
    }
    if (before == null || after == null) {
      return List.of();
    }
    double share = (double) (time - before.ts()) / (after.ts() - before.ts());
    Double n = keyedByN ? before.n() : between(before.n(), after.n(), share);
    Double id = between(before.id(), after.id(), share);
    return List.of(
        Tuple.of(alias, new Row(id, time, before.k(), n, between(before.v(), after.v(), share))));
  }

  private static Double between(Double first, Double second, double share) {
    return first == null || second == null ? null : first + (second - first) * share;
  }

  /** Splices two sorted lists that have one key and no NULL time. */
  static List<Tuple> splice(
      List<Tuple> left, List<Tuple> right, Term leftTime, Term rightTime, Tuple padding) {
    List<Tuple> result = new ArrayList<>();
    Tuple current = padding;
    int i = 0;
    int j = 0;
    while (i < left.size() || j < right.size()) {
      int sign =
          i == left.size()
              ? 1
              : j == right.size()
                  ? -1
                  : Term.compare(leftTime.of(left.get(i)), rightTime.of(right.get(j)));
      current = sign <= 0 ? current.with(left.get(i++)) : current;
      current = sign >= 0 ? current.with(right.get(j++)) : current;
      result.add(current);
    }
    return result;
  }

  /** Computes COUNT, SUM, AVG, MIN or MAX. */
  static Double aggregate(String function, List<Tuple> tuples, Term argument) {
    DoubleSummaryStatistics values =
        tuples.stream()
            .map(argument::of)
            .filter(Objects::nonNull)
            .mapToDouble(v -> (Double) v)
            .summaryStatistics();
    if (function.equals("count")) {
      return (double) values.getCount();
    }
    if (values.getCount() == 0) {
      return null;
    }
    return switch (function) {
      case "sum" -> values.getSum();
      case "avg" -> values.getSum() / values.getCount();
      case "min" -> values.getMin();
      case "max" -> values.getMax();
      default -> throw new IllegalArgumentException(function);
    };
  }
}
