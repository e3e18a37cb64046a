package dev.lockstep.dialect.internal.postgres;

import static dev.lockstep.dialect.internal.postgres.PostgresSyntax.call;
import static dev.lockstep.dialect.internal.postgres.PostgresSyntax.calls;

import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlRowTypeNameSpec;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Lowers the functions in a select list that give several rows, such as {@code unnest}. They run in
 * step, so the query is joined with the positions of its longest array, and each call becomes what
 * it gives at that position.
 */
final class SetReturningCalls {
  private static final String TABLE = "$positions";
  private static final String POSITION = "$position";
  private static final List<String> NAMES =
      List.of("unnest", "generate_subscripts", "generate_series", "_pg_expandarray");

  private final List<SqlNode> arrays = new ArrayList<>();
  private boolean hasOver;

  private SetReturningCalls() {}

  static void lower(SqlSelect select, SelectValidator validator) {
    SetReturningCalls found = new SetReturningCalls();
    SyntaxTrees.rewriteItems(select, item -> SyntaxTrees.rewrite(item, found::replace));
    if (found.arrays.isEmpty()) {
      return;
    }
    SqlParserPos position = found.arrays.get(0).getParserPosition();
    boolean hasStar =
        select.getSelectList().stream()
            .anyMatch(
                item ->
                    item instanceof SqlIdentifier name && name.isStar() && name.names.size() == 1);
    if (hasStar || found.hasOver || select.getGroup() != null || validator.aggregates(select)) {
      throw new StatementException(
          position,
          "A function that gives several rows cannot be selected beside *, an aggregate or OVER; put it in FROM");
    }
    SqlNode[] sizes =
        Stream.concat(
                Stream.of(number(0, position)),
                found.arrays.stream()
                    .map(array -> call("COALESCE", position, size(array), number(0, position))))
            .toArray(SqlNode[]::new);
    SqlNode positions =
        SqlStdOperatorTable.AS.createCall(
            position,
            SqlStdOperatorTable.UNNEST.createCall(
                position,
                PostgresSyntax.series(
                    List.of(number(1, position), call("GREATEST", position, sizes)), position)),
            new SqlIdentifier(TABLE, position),
            new SqlIdentifier(POSITION, position));
    select.setFrom(
        select.getFrom() == null
            ? positions
            : new SqlJoin(
                position,
                select.getFrom(),
                SqlLiteral.createBoolean(false, position),
                JoinType.COMMA.symbol(position),
                positions,
                JoinConditionType.NONE.symbol(position),
                null));
  }

  private @Nullable SqlNode replace(SqlNode node) {
    hasOver |= node.getKind() == SqlKind.OVER;
    if (NAMES.stream().noneMatch(name -> calls(node, name))) {
      return null;
    }
    SqlCall function = (SqlCall) node;
    if (calls(node, "unnest")
        && function.operandCount() == 1
        && calls(function.operand(0), "generate_series")) {
      // In DuckDB, the inner call is a list.
      return replace(function.operand(0));
    }
    SqlParserPos position = node.getParserPosition();
    boolean subscripts = calls(node, "generate_subscripts");
    boolean series = calls(node, "generate_series");
    if (!series && function.operandCount() != (subscripts ? 2 : 1)) {
      throw new StatementException(
          position, "Wrong number of arguments; this function takes an array of one dimension");
    }
    SqlNode array =
        series ? PostgresSyntax.series(function.getOperandList(), position) : function.operand(0);
    arrays.add(array);
    SqlNode element =
        SqlStdOperatorTable.ITEM.createCall(position, copy(array), position(position));
    if (subscripts) {
      return call(
          "IF",
          position,
          SqlStdOperatorTable.LESS_THAN_OR_EQUAL.createCall(
              position, position(position), size(array)),
          position(position),
          SqlLiteral.createNull(position));
    }
    return calls(node, "_pg_expandarray") ? pair(element, position) : element;
  }

  /** Returns an element and its position as the fields {@code x} and {@code n}. */
  private static SqlNode pair(SqlNode element, SqlParserPos position) {
    SqlRowTypeNameSpec type =
        new SqlRowTypeNameSpec(
            position,
            List.of(new SqlIdentifier("x", position), new SqlIdentifier("n", position)),
            List.of(integerType(position).withNullable(true), integerType(position)));
    return SqlStdOperatorTable.CAST.createCall(
        position,
        SqlStdOperatorTable.ROW.createCall(position, element, position(position)),
        new SqlDataTypeSpec(type, position));
  }

  private static SqlDataTypeSpec integerType(SqlParserPos position) {
    return new SqlDataTypeSpec(new SqlBasicTypeNameSpec(SqlTypeName.INTEGER, position), position);
  }

  private static SqlNode position(SqlParserPos position) {
    return SqlStdOperatorTable.CAST.createCall(
        position, new SqlIdentifier(List.of(TABLE, POSITION), position), integerType(position));
  }

  private static SqlNode size(SqlNode array) {
    return SqlStdOperatorTable.CARDINALITY.createCall(array.getParserPosition(), copy(array));
  }

  private static SqlNode number(int value, SqlParserPos position) {
    return SqlLiteral.createExactNumeric(Integer.toString(value), position);
  }

  /** The validator notes a type for each node, so one that stands in two places needs a copy. */
  private static SqlNode copy(SqlNode node) {
    return SyntaxTrees.rewrite(
        node, part -> part instanceof SqlIdentifier ? SqlNode.clone(part) : null);
  }
}
