package dev.lockstep.adapter.internal.io;

import java.util.List;
import java.util.stream.Stream;

/** How many malformed rows were left out, and the first few of them. */
public record SkippedRows(long count, List<Flaw> first) {
  public static final SkippedRows NONE = new SkippedRows(0, List.of());
  private static final int MOST_LISTED = 3;

  public static SkippedRows of(Flaw row) {
    return new SkippedRows(1, List.of(row));
  }

  /** Adds later rows. */
  public SkippedRows plus(SkippedRows other) {
    return new SkippedRows(
        count + other.count,
        Stream.concat(first.stream(), other.first.stream()).limit(MOST_LISTED).toList());
  }
}
