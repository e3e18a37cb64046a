package dev.lockstep.rel.internal.table;

import java.util.List;

/**
 * What a table does with its rows.
 *
 * @param uniqueKeys lists of column names in which no two rows may agree, unless in a NULL
 * @param namesItself whether the table has the hidden column {@code tbname}
 */
public record TableRules(
    Duplicates duplicates, List<List<String>> uniqueKeys, boolean namesItself) {
  public static final TableRules PLAIN = new TableRules(Duplicates.KEEP, List.of(), false);

  /** What a new row does to a stored one with the same time and keys. */
  public enum Duplicates {
    /** Nothing: both are kept. */
    KEEP,
    /** It overwrites every column. */
    REPLACE,
    /** It overwrites the columns that its INSERT names. */
    SET_NAMED,
    /** It overwrites the columns in which it is not NULL. */
    SET_NON_NULL
  }
}
