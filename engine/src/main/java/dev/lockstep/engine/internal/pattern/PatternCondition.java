package dev.lockstep.engine.internal.pattern;

import dev.lockstep.engine.internal.Expression;
import java.util.List;

/**
 * A part of what DEFINE requires of a variable's rows.
 *
 * @param test its columns are the references
 */
public record PatternCondition(int variable, List<PatternReference> references, Expression test) {

  /** Returns whether a row passes or fails whatever has been matched before it. */
  public static boolean isFixed(List<PatternReference> references, int classifier) {
    return references.stream()
        .allMatch(reference -> reference.followsCurrentRow() && reference.source() != classifier);
  }
}
