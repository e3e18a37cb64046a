package dev.lockstep.dialect.internal.shorthand;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.scope.FromClause;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlSetOperator;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidator;

/**
 * UNION BY NAME. Each side becomes a subquery of a SELECT that has the columns of both, with NULL
 * for those that the side lacks.
 */
public final class UnionByName {
  public static final SqlSetOperator DISTINCT = byName(SqlStdOperatorTable.UNION);
  public static final SqlSetOperator ALL = byName(SqlStdOperatorTable.UNION_ALL);

  /** For each SELECT that was put round a side, both of them. */
  private final Map<SqlSelect, List<SqlSelect>> pairs = new IdentityHashMap<>();

  private static SqlSetOperator byName(SqlSetOperator plain) {
    return new SqlSetOperator(
        plain.getName() + " BY NAME", SqlKind.UNION, plain.getLeftPrec(), plain.isAll());
  }

  /** Makes a node a plain UNION if it is one by name, before its operands are rewritten. */
  public void wrapSides(SqlNode node) {
    if (node instanceof SqlBasicCall union
        && (union.getOperator() == DISTINCT || union.getOperator() == ALL)) {
      union.setOperator(
          union.getOperator() == ALL ? SqlStdOperatorTable.UNION_ALL : SqlStdOperatorTable.UNION);
      List<SqlSelect> sides =
          union.getOperandList().stream().map(side -> ShortQueries.selectAll(side, null)).toList();
      for (int i = 0; i < sides.size(); i++) {
        union.setOperand(i, sides.get(i));
        pairs.put(sides.get(i), sides);
      }
    }
  }

  /** Gives such a SELECT its items. */
  public void selectColumns(SqlSelect select, FromClause from, SqlValidator validator) {
    List<SqlSelect> sides = pairs.get(select);
    if (sides == null) {
      return;
    }
    SqlParserPos position = select.getParserPosition();
    Set<String> seen = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    select.getSelectList().clear();
    for (SqlSelect side : sides) {
      SqlNode query = SqlUtil.stripAs(requireNonNull(side.getFrom()));
      for (String name :
          requireNonNull(validator.getNamespace(query)).getRowType().getFieldNames()) {
        FromClause.Item own = from.item(name);
        if (seen.add(name) && !name.startsWith("$")) {
          SqlNode value =
              own == null ? SqlLiteral.createNull(position) : own.expression().apply(position);
          select.getSelectList().add(SelectLabels.as(value, name));
        }
      }
    }
  }
}
