package dev.lockstep.rel.internal.function;

import java.util.List;
import java.util.regex.Pattern;

/**
 * How a function is written and what it gives.
 *
 * @param names in upper case; the first is the usual one
 * @param parameters as in {@code text, start [, length]}: brackets hold what may be left out, and
 *     {@code ...} stands for any number of further arguments
 * @param summary a sentence or two for users
 */
public record FunctionDescription(
    Kind kind, List<String> names, String parameters, String summary) {
  private static final Pattern SEPARATOR = Pattern.compile(",| (?:TO|FROM|IN|AS) |\\[TO ");
  private static final Pattern OPTIONAL = Pattern.compile("\\[.*]");

  /** Where a function may stand. */
  public enum Kind {
    SCALAR,
    /** With GROUP BY, a time window, a window join or OVER. */
    AGGREGATE,
    /** Only with OVER. */
    WINDOW,
    /** It gives several rows for a partition. */
    SERIES
  }

  /** Reads a heading such as {@code POWER | POW(base, exponent)}. */
  public static FunctionDescription of(Kind kind, String heading, String summary) {
    int open = heading.indexOf('(');
    return new FunctionDescription(
        kind,
        List.of(heading.substring(0, open).split(" \\| ", -1)),
        heading.substring(open + 1, heading.length() - 1),
        summary);
  }

  public String name() {
    return names.get(0);
  }

  /** Returns how to write a call under one of the names. */
  public String usage(String name) {
    return name + "(" + parameters + ")";
  }

  public int fewestArguments() {
    return count(OPTIONAL.matcher(parameters).replaceAll(""));
  }

  public int mostArguments() {
    return parameters.contains("...") ? Integer.MAX_VALUE : count(parameters);
  }

  private static int count(String list) {
    return (int)
        SEPARATOR
            .splitAsStream(list)
            .filter(part -> !part.isBlank() && !part.contains("..."))
            .count();
  }
}
