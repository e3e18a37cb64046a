package dev.lockstep.rel.internal.table;

import org.jspecify.annotations.Nullable;

/**
 * What a table does with the values of one column.
 *
 * @param unsignedBits the width of an unsigned integer, which is kept in a wider type, else 0
 * @param defaultValue the SQL expression whose value a row gets if INSERT leaves the column out
 */
public record ColumnRules(
    Role role, Nulls nulls, int unsignedBits, @Nullable String defaultValue, TimeKind timeKind) {
  public static final ColumnRules PLAIN =
      new ColumnRules(Role.FIELD, Nulls.ALLOWED, 0, null, TimeKind.UNKNOWN);

  /** The part that a column plays in its table. */
  public enum Role {
    FIELD,
    /** The table keeps its rows in order of this column. */
    TIME,
    /** Rows with the same time are duplicates only if they agree in these columns. */
    KEY,
    /** All rows with the same keys show the value that was last written for any of them. */
    ATTRIBUTE,
    /** A supertable's column that has one value for each child table. */
    TAG
  }

  /** What becomes of a NULL that is written to a column. */
  public enum Nulls {
    ALLOWED,
    REFUSED,
    /** It is stored as 0 or false. */
    ZERO
  }

  /** Returns these rules for a column in another role. A time is never NULL. */
  public ColumnRules as(Role newRole) {
    return new ColumnRules(
        newRole,
        newRole == Role.TIME ? Nulls.REFUSED : nulls,
        unsignedBits,
        defaultValue,
        timeKind);
  }

  public ColumnRules with(Nulls newNulls) {
    return new ColumnRules(role, newNulls, unsignedBits, defaultValue, timeKind);
  }

  public ColumnRules withDefault(String expression) {
    return new ColumnRules(role, nulls, unsignedBits, expression, timeKind);
  }
}
