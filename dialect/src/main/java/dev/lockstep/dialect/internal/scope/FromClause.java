package dev.lockstep.dialect.internal.scope;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * What a FROM clause, or one side of a join, offers to the rest of the query.
 *
 * @param tables those whose columns are visible, in the order written
 * @param hiddenTables the probes of joins that return the driver's columns alone
 * @param star what {@code *} stands for
 * @param shared the bare names that several tables have but that are not ambiguous
 * @param timelines the columns that stem from a table's time column and are never padded with NULL
 * @param time the time column: the first of those, else the first TIMESTAMP column
 */
public record FromClause(
    List<FromTable> tables,
    List<FromTable> hiddenTables,
    List<Item> star,
    List<Item> shared,
    List<FromColumn> timelines,
    @Nullable FromColumn time) {
  /** What a query without FROM has. */
  public static final FromClause NONE =
      new FromClause(List.of(), List.of(), List.of(), List.of(), List.of(), null);

  /** A named value: a column, or the merged column of USING. */
  public record Item(String name, Function<SqlParserPos, SqlNode> expression) {
    public static Item of(FromColumn column) {
      return new Item(column.name(), column::identifier);
    }
  }

  public static FromClause of(FromTable table) {
    FromColumn time = table.time();
    return new FromClause(
        List.of(table),
        List.of(),
        table.columns().stream().filter(column -> !column.hidden()).map(Item::of).toList(),
        List.of(),
        time != null && table.declaresTime() ? List.of(time) : List.of(),
        time);
  }

  public List<FromColumn> columns() {
    List<FromColumn> columns = new ArrayList<>();
    tables.forEach(table -> columns.addAll(table.columns()));
    return columns;
  }

  /** Returns the first column that a node names, or null. */
  public @Nullable FromColumn column(SqlNode node) {
    for (FromTable table : tables) {
      FromColumn column = table.column(node);
      if (column != null) {
        return column;
      }
    }
    return null;
  }

  public @Nullable FromTable table(String alias) {
    return tables.stream().filter(t -> t.alias().equalsIgnoreCase(alias)).findFirst().orElse(null);
  }

  /** Returns what a bare name means here, taking the first table that has it, or null. */
  public @Nullable Item item(String name) {
    Item merged = find(shared, name);
    if (merged != null) {
      return merged;
    }
    FromColumn column = column(new SqlIdentifier(name, SqlParserPos.ZERO));
    return column == null ? null : Item.of(column);
  }

  public static @Nullable Item find(List<Item> items, String name) {
    return items.stream().filter(i -> i.name().equalsIgnoreCase(name)).findFirst().orElse(null);
  }
}
