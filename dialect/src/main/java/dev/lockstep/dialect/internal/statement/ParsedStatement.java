package dev.lockstep.dialect.internal.statement;

import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TableRules;
import java.util.List;
import java.util.Map;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * What a statement asks for, in terms that are the same in every dialect. Converting a query
 * changes its syntax tree, so a statement is parsed anew each time that it is planned.
 */
public interface ParsedStatement {
  /** What CREATE does if the name is taken. */
  enum IfTaken {
    FAIL,
    SKIP,
    REPLACE
  }

  /** A query. */
  record Query(SqlNode query) implements ParsedStatement {}

  /** Shows a query's plan and, after running it if asked to analyze, each step's rows and time. */
  record Explain(SqlNode query, boolean analyze) implements ParsedStatement {}

  /**
   * Writes a query's rows to a file or, if it names columns, to a folder for each of their values.
   */
  record Copy(
      SqlNode query, String path, Map<String, String> options, List<SqlIdentifier> partitionBy)
      implements ParsedStatement {}

  /** Makes a schema, whose plain TIMESTAMP has the given digits. */
  record CreateDatabase(SqlIdentifier name, IfTaken ifTaken, int timeDigits)
      implements ParsedStatement {}

  /** Removes a schema and all that is in it. */
  record DropDatabase(SqlIdentifier name, boolean ifExists) implements ParsedStatement {}

  /** Chooses the schema in which names are looked up. */
  record Use(SqlIdentifier name) implements ParsedStatement {}

  /** Makes an empty table, which is a supertable if it has tags. */
  record CreateTable(
      SqlIdentifier name, IfTaken ifTaken, List<ColumnDefinition> columns, TableRules rules)
      implements ParsedStatement {}

  /** Makes an empty table with the columns and rules of another. */
  record CreateTableLike(SqlIdentifier name, IfTaken ifTaken, SqlIdentifier original)
      implements ParsedStatement {}

  /**
   * Makes a table of a query's rows.
   *
   * @param columnNames new names for the query's columns, or none
   * @param timeColumn the column in whose order to keep the rows, if any
   * @param keys the columns in which a row must agree with another to replace it, or none
   */
  record CreateTableAs(
      SqlIdentifier name,
      IfTaken ifTaken,
      List<SqlIdentifier> columnNames,
      SqlNode query,
      @Nullable SqlIdentifier timeColumn,
      List<SqlIdentifier> keys)
      implements ParsedStatement {}

  /** Makes a table, in one of the three ways above, in a folder that outlives the process. */
  record CreateDurable(SqlIdentifier name, IfTaken ifTaken, String location, ParsedStatement table)
      implements ParsedStatement {}

  /** Makes children of supertables. */
  record CreateChildren(List<Child> children) implements ParsedStatement {}

  /** Names a query, perhaps with new names for its columns. */
  record CreateView(
      SqlIdentifier name, IfTaken ifTaken, List<SqlIdentifier> columnNames, SqlNode query)
      implements ParsedStatement {}

  /** Defines a macro. */
  record CreateMacro(SqlIdentifier name, IfTaken ifTaken, MacroDefinition macro)
      implements ParsedStatement {}

  /** Removes a macro. */
  record DropMacro(SqlIdentifier name, boolean ifExists) implements ParsedStatement {}

  /** Removes tables, or views. */
  record Drop(List<SqlIdentifier> names, boolean ifExists, boolean views)
      implements ParsedStatement {}

  /** Changes a table's definition. */
  record Alter(SqlIdentifier table, boolean ifExists, List<Alteration> alterations)
      implements ParsedStatement {}

  /** Adds rows to one or more tables. */
  record Insert(List<Insertion> insertions) implements ParsedStatement {}

  /** Empties tables. */
  record Truncate(List<SqlIdentifier> tables, boolean ifExists) implements ParsedStatement {}

  /** Lists the names of schemas. */
  record ShowDatabases() implements ParsedStatement {}

  /**
   * SET or RESET.
   *
   * @param properties the names of connection properties, which all get the value
   * @param value null for the one that the connection started with
   */
  record SetProperties(List<String> properties, @Nullable String value)
      implements ParsedStatement {}

  /** SHOW FUNCTIONS, with the LIKE pattern of their names. */
  record ShowFunctions(String pattern) implements ParsedStatement {}

  /** Lists the tables of a schema whose names match a LIKE pattern. */
  record ShowTables(@Nullable SqlIdentifier schema, Listing listing, String pattern)
      implements ParsedStatement {}

  /** Which tables SHOW lists. */
  enum Listing {
    ALL,
    SUPERTABLES,
    VIEWS
  }

  /** Lists a table's columns. */
  record DescribeTable(SqlIdentifier table) implements ParsedStatement {}

  /** Lists a query's columns. */
  record DescribeQuery(SqlNode query) implements ParsedStatement {}

  /** Tunes another system's storage, as FLUSH and CREATE INDEX do, and so has no effect here. */
  record NoEffect() implements ParsedStatement {}

  /** A declared column. */
  record ColumnDefinition(SqlIdentifier name, DeclaredType type, ColumnRules rules) {}

  /** A child of a supertable. With no tag names, the values are those of all tags in order. */
  record Child(
      SqlIdentifier name,
      IfTaken ifTaken,
      SqlIdentifier parent,
      List<SqlIdentifier> tagNames,
      Row tags) {}

  /** A list of values in parentheses. */
  record Row(SqlParserPos position, List<ColumnValue> values) {}

  /**
   * The rows for one table: either those of a query or written out.
   *
   * @param child how to make the table if it is missing
   * @param columns where the values go; with none, into the table's columns in order
   * @param byName whether a query's labels name the columns
   */
  record Insertion(
      SqlIdentifier table,
      @Nullable Child child,
      List<SqlIdentifier> columns,
      boolean byName,
      List<Row> rows,
      @Nullable SqlNode query) {}
}
