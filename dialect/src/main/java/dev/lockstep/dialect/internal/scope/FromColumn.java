package dev.lockstep.dialect.internal.scope;

import java.util.List;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * A column of one table or subquery in FROM.
 *
 * @param table the alias of the table
 * @param hidden whether a star leaves it out
 * @param tag whether it describes a series rather than a row
 * @param constant whether it has one value throughout its table
 */
public record FromColumn(
    String table, String name, RelDataType type, boolean hidden, boolean tag, boolean constant) {
  /** The name under which a subquery or a view passes on a time column that it does not select. */
  public static final String HIDDEN_TIME = "$time";

  /** Returns a new qualified reference to this column. */
  public SqlIdentifier identifier(SqlParserPos position) {
    return new SqlIdentifier(List.of(table, name), position);
  }

  public boolean isTimestamp() {
    return type.getSqlTypeName() == SqlTypeName.TIMESTAMP;
  }

  /** Returns whether a node names this column, with or without its table. */
  public boolean isNamedBy(SqlNode node) {
    if (!(node instanceof SqlIdentifier identifier)) {
      return false;
    }
    int last = identifier.names.size() - 1;
    return identifier.names.get(last).equalsIgnoreCase(name)
        && (last == 0 || identifier.names.get(last - 1).equalsIgnoreCase(table));
  }
}
