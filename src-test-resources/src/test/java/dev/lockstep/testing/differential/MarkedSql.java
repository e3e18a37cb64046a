package dev.lockstep.testing.differential;

import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** Marks the parts of a query that the engines spell differently, or that could be simpler. */
final class MarkedSql {
  private static final Marks SPELLING = new Marks('⟦', '‖', '⟧');
  private static final Marks REDUCTION = new Marks('«', '¦', '»');

  private MarkedSql() {}

  /** Each use of this is a difference, which docs/from-duckdb.md must list. */
  static String spelled(String lockstep, String duckDb) {
    return SPELLING.around(lockstep, duckDb);
  }

  /** Stands for {@code full}, but lets {@link #shrink} try {@code simple} in its place. */
  static String reducible(String full, String simple) {
    return REDUCTION.around(full, simple);
  }

  static String optional(String part) {
    return reducible(part, "");
  }

  /** Joins some items by commas; all but the first are optional. */
  static String list(List<String> items) {
    return items.get(0)
        + items.stream().skip(1).map(item -> optional(", " + item)).collect(Collectors.joining());
  }

  static String forLockstep(String text) {
    return SPELLING.choose(REDUCTION.choose(text, true), true);
  }

  static String forDuckDb(String text) {
    return SPELLING.choose(REDUCTION.choose(text, true), false);
  }

  /** Makes every reduction after which a query still fails. */
  static String shrink(String query, Predicate<String> fails) {
    String text = query;
    for (int at = text.indexOf(REDUCTION.open); at >= 0; ) {
      String part = text.substring(at, REDUCTION.end(text, at));
      String smaller = text.replace(part, REDUCTION.choose(part, false));
      boolean reduced = !forLockstep(smaller).equals(forLockstep(text)) && fails.test(smaller);
      text = reduced ? smaller : text;
      at = text.indexOf(REDUCTION.open, reduced ? at : at + 1);
    }
    return text;
  }

  /** Brackets, which may nest, around two alternatives. */
  private record Marks(char open, char middle, char close) {
    String around(String first, String second) {
      return open + first + middle + second + close;
    }

    int end(String text, int start) {
      int at = start + 1;
      while (text.charAt(at) != close) {
        at = text.charAt(at) == open ? end(text, at) : at + 1;
      }
      return at + 1;
    }

    String choose(String text, boolean first) {
      StringBuilder chosen = new StringBuilder();
      int rejected = 0;
      for (char c : text.toCharArray()) {
        if (c == open) {
          rejected += first ? 0 : 1;
        } else if (c == middle) {
          rejected += first ? 1 : -1;
        } else if (c == close) {
          rejected -= first ? 1 : 0;
        } else if (rejected == 0) {
          chosen.append(c);
        }
      }
      return chosen.toString();
    }
  }
}
