package dev.lockstep.engine.internal.pattern;

import java.util.List;

/**
 * What to look for, what to output for a match, and where to go on after it.
 *
 * @param skipVariables for a skip to a variable, that one or those of a subset
 */
public record PatternSearch(
    RowPattern pattern, Output output, Skip skip, List<Integer> skipVariables) {

  /** The forms of ROWS PER MATCH. */
  public enum Output {
    ONE_ROW,
    ALL_ROWS,
    OMIT_EMPTY_MATCHES,
    WITH_UNMATCHED_ROWS
  }

  /** The forms of AFTER MATCH SKIP. */
  public enum Skip {
    PAST_LAST_ROW,
    TO_NEXT_ROW,
    TO_FIRST,
    TO_LAST
  }
}
