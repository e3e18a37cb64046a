package dev.lockstep.testing.window;

import com.google.common.collect.Collections2;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Row patterns as the standard describes them, by recursion and with nothing remembered. */
final class NaivePatterns {
  private NaivePatterns() {}

  /** One row. */
  record Event(int id, @Nullable Integer value, String text) {}

  /** The rows of a partition from {@code start} on have the labels; lower case is excluded. */
  record Match(List<Event> rows, int start, String labels, int number) {
    int end() {
      return start + labels.length();
    }

    Match withLabels(String others) {
      return new Match(rows, start, others, number);
    }

    /** Returns the places of the rows that have one of some labels. */
    List<Integer> of(String variables) {
      return IntStream.range(start, end())
          .filter(row -> variables.contains(String.valueOf(label(row))))
          .boxed()
          .toList();
    }

    @Nullable String label(int row) {
      return row < start || row >= end()
          ? null
          : labels.substring(row - start, row - start + 1).toUpperCase(Locale.ROOT);
    }

    /** Returns a row of some variables, counted from 0 or back from -1, and moved; or null. */
    @Nullable Event row(String variables, int index, int shift) {
      List<Integer> places = of(variables);
      int at = index < 0 ? places.size() + index : index;
      int row = at < 0 || at >= places.size() ? -1 : places.get(at) + shift;
      return row < 0 || row >= rows.size() ? null : rows.get(row);
    }

    @Nullable Integer value(String variables, int index, int shift) {
      Event row = row(variables, index, shift);
      return row == null ? null : row.value();
    }

    @Nullable Integer sum(String variables) {
      return of(variables).stream()
          .map(row -> rows.get(row).value())
          .filter(Objects::nonNull)
          .reduce(Integer::sum)
          .orElse(null);
    }
  }

  /** Offers each way to go on from a match, in order of preference, until one is taken. */
  interface Ways {
    boolean offer(Match match, Predicate<Match> taker);
  }

  /** A part of a pattern, as text and as what it matches. */
  record Term(String sql, Ways ways) {}

  static Term variable(String name, Predicate<Match> condition) {
    return new Term(
        name,
        (match, taker) -> {
          Match longer = match.withLabels(match.labels() + name);
          return match.end() < match.rows().size() && condition.test(longer) && taker.test(longer);
        });
  }

  static Term anchor(boolean atEnd) {
    return new Term(
        atEnd ? "$" : "^",
        (match, taker) -> match.end() == (atEnd ? match.rows().size() : 0) && taker.test(match));
  }

  static Term sequence(List<Term> parts) {
    return new Term(
        joined(parts, "(", " "),
        (match, taker) ->
            parts.isEmpty()
                ? taker.test(match)
                : parts
                    .get(0)
                    .ways()
                    .offer(
                        match,
                        next ->
                            sequence(parts.subList(1, parts.size())).ways().offer(next, taker)));
  }

  static Term choice(List<Term> options) {
    return new Term(
        joined(options, "(", " | "),
        (match, taker) -> options.stream().anyMatch(option -> option.ways().offer(match, taker)));
  }

  static Term permutation(List<Term> parts) {
    List<Term> orders =
        Collections2.orderedPermutations(IntStream.range(0, parts.size()).boxed().toList()).stream()
            .map(order -> sequence(order.stream().map(parts::get).toList()))
            .toList();
    return new Term(joined(parts, "PERMUTE(", ", "), choice(orders).ways());
  }

  static Term exclusion(Term body) {
    return new Term(
        "{- " + body.sql() + " -}",
        (match, taker) ->
            body.ways()
                .offer(
                    match,
                    next -> {
                      String added = next.labels().substring(match.labels().length());
                      return taker.test(
                          next.withLabels(match.labels() + added.toLowerCase(Locale.ROOT)));
                    }));
  }

  static Term repetition(Term body, String quantifier, int least, int most, boolean reluctant) {
    return new Term(
        "(" + body.sql() + quantifier + (reluctant ? "?)" : ")"),
        repeated(body.ways(), least, most, reluctant));
  }

  private static Ways repeated(Ways body, int least, int most, boolean reluctant) {
    return (match, taker) -> {
      Predicate<Match> rest =
          next ->
              least <= 0 && next.end() == match.end()
                  ? taker.test(next)
                  : repeated(body, least - 1, most - 1, reluctant).offer(next, taker);
      if (least > 0 || most == 0) {
        return least > 0 ? body.offer(match, rest) : taker.test(match);
      }
      return reluctant
          ? taker.test(match) || body.offer(match, rest)
          : body.offer(match, rest) || taker.test(match);
    };
  }

  private static String joined(List<Term> terms, String opening, String separator) {
    return terms.stream().map(Term::sql).collect(Collectors.joining(separator, opening, ")"));
  }

  static @Nullable Match preferred(Term pattern, Match empty) {
    List<Match> found = new ArrayList<>();
    return pattern.ways().offer(empty, found::add) ? found.get(0) : null;
  }
}
