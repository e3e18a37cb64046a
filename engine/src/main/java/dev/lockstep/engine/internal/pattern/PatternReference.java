package dev.lockstep.engine.internal.pattern;

import com.google.common.base.Joiner;
import com.google.common.base.Preconditions;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A value that a condition or a measure reads from a match.
 *
 * @param source the input column, or for an aggregate the number of its call; else -1
 * @param variables those whose rows count; none stands for all
 * @param offset how many of those rows FIRST or LAST passes over
 * @param shift how many rows of the partition to move on from there, as NEXT does, or back
 * @param isFinal whether it sees the whole match, and not only the rows up to the current one
 */
public record PatternReference(
    Kind kind, int source, List<Integer> variables, int offset, int shift, boolean isFinal) {
  private static final Pattern TEXT =
      Pattern.compile(
          "(FINAL )?(\\w+)\\((?:\\$(\\d+))?(?: of ([\\d|]+))?(?: offset (\\d+))?(?: shift (-?\\d+))?\\)");

  /** Where the value comes from. */
  public enum Kind {
    /** The row for which there is output, matched or not; for a whole match, its first. */
    ROW,
    FIRST,
    LAST,
    AGGREGATE,
    MATCH_NUMBER
  }

  public static PatternReference of(Kind kind, int source) {
    return new PatternReference(kind, source, List.of(), 0, 0, false);
  }

  public PatternReference withSource(int newSource) {
    return new PatternReference(kind, newSource, variables, offset, shift, isFinal);
  }

  public boolean readsColumn() {
    return kind != Kind.AGGREGATE && kind != Kind.MATCH_NUMBER;
  }

  /** Returns whether, in a condition, it reads a row at a fixed distance from the one tried. */
  public boolean followsCurrentRow() {
    return kind == Kind.LAST && variables.isEmpty() && offset == 0;
  }

  @Override
  public String toString() {
    return (isFinal ? "FINAL " : "")
        + kind
        + (source < 0 ? "(" : "($" + source)
        + (variables.isEmpty() ? "" : " of " + Joiner.on('|').join(variables))
        + (offset == 0 ? "" : " offset " + offset)
        + (shift == 0 ? ")" : " shift " + shift + ")");
  }

  /** The inverse of {@link #toString}. */
  public static PatternReference parse(String text) {
    Matcher parts = TEXT.matcher(text);
    Preconditions.checkArgument(parts.matches(), "%s is no reference to a match", text);
    return new PatternReference(
        Kind.valueOf(parts.group(2)),
        parts.group(3) == null ? -1 : Integer.parseInt(parts.group(3)),
        parts.group(4) == null
            ? List.of()
            : Stream.of(parts.group(4).split("\\|", -1)).map(Integer::valueOf).toList(),
        parts.group(5) == null ? 0 : Integer.parseInt(parts.group(5)),
        parts.group(6) == null ? 0 : Integer.parseInt(parts.group(6)),
        parts.group(1) != null);
  }
}
