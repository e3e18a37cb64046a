package dev.lockstep.engine.internal.sort;

/** A column to sort by. Its NULLs go first or last whatever its direction. */
public record SortKey(int column, boolean descending, boolean nullsFirst) {
  public static SortKey ascending(int column) {
    return new SortKey(column, false, false);
  }
}
