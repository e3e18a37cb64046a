package dev.lockstep.testing.reference;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** The random choices of one test case: its times, and the conditions of its queries. */
final class Dice {
  /** Times lie on few points, so that ties and exact hits are common. */
  static final long STEP = 500 * Term.MILLISECOND;

  private static final int POINTS = 16;
  private static final List<String> COMPARISONS = List.of("=", "<>", "<", "<=", ">", ">=");

  private final SplittableRandom random;
  private final long origin;
  private int aliases;

  Dice(long seed) {
    random = new SplittableRandom(seed);
    origin = chance(30) ? -POINTS / 2 * STEP : 1_700_000_000 * Term.SECOND;
  }

  boolean chance(int percent) {
    return random.nextInt(100) < percent;
  }

  /** Returns a number from {@code low} to {@code high}, both included. */
  int between(int low, int high) {
    return random.nextInt(low, high + 1);
  }

  <T> T oneOf(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  <T> List<T> shuffled(List<T> items) {
    List<T> remaining = new ArrayList<>(items);
    List<T> result = new ArrayList<>();
    while (!remaining.isEmpty()) {
      result.add(remaining.remove(random.nextInt(remaining.size())));
    }
    return result;
  }

  String alias() {
    return "t" + aliases++;
  }

  long time() {
    return origin + between(0, POINTS) * STEP;
  }

  long offset(int lowestSteps, int highestSteps) {
    return between(lowestSteps, highestSteps) * STEP;
  }

  static String literal(Object value) {
    if (value instanceof Long time) {
      return "'" + Instant.ofEpochSecond(0, time) + "'";
    }
    if (value instanceof Double number) {
      return number == Math.rint(number) ? Long.toString(number.longValue()) : number.toString();
    }
    return value == null ? "NULL" : "'" + value + "'";
  }

  /** Writes a comparison with either operand first. */
  Term comparison(Term first, String operator, Term second) {
    return chance(50)
        ? first.compared(operator, second)
        : second.compared(Term.mirrored(operator), first);
  }

  /** Returns a condition on one of the given tables. */
  Term filter(List<String> tables) {
    String alias = oneOf(tables);
    if (chance(15)) {
      return filter(tables).or(filter(tables));
    }
    if (chance(15)) {
      return Term.column(alias, oneOf(Row.COLUMNS)).isNull(chance(30));
    }
    String column = oneOf(List.of("ts", "ts", "k", "n", "v"));
    Object value =
        switch (column) {
          case "ts" -> time();
          case "k" -> oneOf(List.of("a", "b", "c", "absent"));
          default -> (double) between(0, 3);
        };
    return comparison(
        Term.column(alias, column), oneOf(COMPARISONS), Term.constant(literal(value), value));
  }

  /** Returns no, one or two conditions for a WHERE clause. */
  Term where(List<String> tables) {
    List<Term> conditions = new ArrayList<>();
    while (conditions.size() < 2 && chance(35)) {
      conditions.add(filter(tables));
    }
    return Term.all(conditions);
  }

  /** Returns equalities between the two sides, on none, one or both of {@code k} and {@code n}. */
  List<Term> keys(Relation driver, Relation probe) {
    List<Term> keys = new ArrayList<>();
    for (String column : List.of("k", "n")) {
      if (chance(column.equals("k") ? 55 : 20)) {
        keys.add(
            comparison(
                Term.column(oneOf(driver.exact()), column),
                chance(15) ? "IS NOT DISTINCT FROM" : "=",
                Term.column(oneOf(probe.exact()), column)));
      }
    }
    return keys;
  }

  /**
   * Returns further conditions for ON, none of which an ASOF join could take as its primary one.
   */
  List<Term> predicates(Relation driver, Relation probe) {
    List<Term> predicates = new ArrayList<>();
    if (chance(15)) {
      predicates.add(filter(probe.exact()));
    }
    if (chance(10)) {
      predicates.add(filter(driver.exact()));
    }
    if (chance(15)) {
      Term different =
          comparison(
              Term.column(oneOf(driver.exact()), "v"),
              "<>",
              Term.column(oneOf(probe.exact()), "v"));
      predicates.add(chance(30) ? different.or(filter(probe.exact())) : different);
    }
    return predicates;
  }
}
