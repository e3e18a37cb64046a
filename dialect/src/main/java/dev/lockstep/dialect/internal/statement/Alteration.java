package dev.lockstep.dialect.internal.statement;

import dev.lockstep.dialect.internal.statement.ParsedStatement.ColumnDefinition;
import java.util.List;
import org.apache.calcite.sql.SqlIdentifier;

/** One change to a table's definition. A tag counts as a column. */
public sealed interface Alteration {
  /** Adds a column, in which the stored rows have its default. */
  record AddColumn(ColumnDefinition column, boolean ifNotExists) implements Alteration {}

  /** Removes a column. */
  record DropColumn(SqlIdentifier column, boolean ifExists) implements Alteration {}

  /** Renames a column. */
  record RenameColumn(SqlIdentifier column, SqlIdentifier name) implements Alteration {}

  /** Converts a column's values to another type. */
  record ChangeType(SqlIdentifier column, DeclaredType type) implements Alteration {}

  /** Renames the table. */
  record RenameTable(SqlIdentifier name) implements Alteration {}

  /** Changes a tag of a child table. */
  record SetTag(SqlIdentifier tag, ColumnValue value) implements Alteration {}

  /** Makes a row replace one that agrees with it in these columns or, with none, stops that. */
  record SetKeys(List<SqlIdentifier> keys) implements Alteration {}
}
