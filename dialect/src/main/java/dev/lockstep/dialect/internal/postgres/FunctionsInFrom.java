package dev.lockstep.dialect.internal.postgres;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.OperatorOverloads;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.calcite.runtime.ConsList;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlTableFunction;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** In PostgreSQL any function may stand in FROM, where its alias also names its one column. */
final class FunctionsInFrom {
  private static final String SERIES_COLUMN = "generate_series";

  private FunctionsInFrom() {}

  static void lower(SqlSelect select, Language language, SelectValidator validator) {
    if (select.getFrom() != null) {
      select.setFrom(lower(select.getFrom(), language, validator));
    }
  }

  private static SqlNode lower(SqlNode item, Language language, SelectValidator validator) {
    if (item instanceof SqlJoin join) {
      join.setLeft(lower(join.getLeft(), language, validator));
      join.setRight(lower(join.getRight(), language, validator));
      return join;
    }
    SqlNode source = SqlUtil.stripAs(item);
    if (!source.isA(Set.of(SqlKind.UNNEST, SqlKind.COLLECTION_TABLE))
        || !(((SqlCall) source).operand(0) instanceof SqlCall function)) {
      return item;
    }
    List<SqlNode> names = item == source ? List.of() : Util.skip(((SqlCall) item).getOperandList());
    if (source.getKind() == SqlKind.UNNEST) {
      if (PostgresSyntax.calls(function, PostgresSyntax.RANGE)) {
        return named(source, names, "range");
      }
      return PostgresSyntax.calls(function, PostgresSyntax.SERIES)
          ? named(source, names, SERIES_COLUMN)
          : item;
    }
    boolean isSeries =
        function.operandCount() > 0
            && function.getOperator().getName().startsWith("$")
            && function.operand(0) instanceof SqlCharStringLiteral column
            && column.getValueAs(String.class).equals(SERIES_COLUMN);
    if (isSeries) {
      return language.has(Switch.NAMES_FOLLOW_POSTGRES)
          ? named(source, names, SERIES_COLUMN)
          : item;
    }
    String name = function.getOperator().getName();
    SqlParserPos position = function.getParserPosition();
    if (name.equalsIgnoreCase(PostgresSyntax.KEYWORDS) && function.operandCount() == 0) {
      SqlNode table = new SqlIdentifier(List.of("pg_catalog", PostgresSyntax.KEYWORDS), position);
      return names.isEmpty()
          ? table
          : SqlStdOperatorTable.AS.createCall(position, ConsList.of(table, names));
    }
    SqlNode listing =
        OperatorOverloads.of(function.getOperator(), validator).isEmpty()
            ? listing(function)
            : null;
    if (listing != null) {
      return names.isEmpty()
          ? listing
          : SqlStdOperatorTable.AS.createCall(position, ConsList.of(listing, names));
    }
    SqlCall scalar =
        PostgresSyntax.call(name, position, function.getOperandList().toArray(SqlNode[]::new));
    List<SqlOperator> overloads = OperatorOverloads.of(scalar.getOperator(), validator);
    if (overloads.isEmpty()
        || overloads.stream()
            .anyMatch(
                operator -> operator instanceof SqlTableFunction || operator.isAggregator())) {
      return item;
    }
    SqlSelect row =
        new SqlSelect(
            position,
            null,
            SqlNodeList.of(scalar),
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null,
            null);
    return named(row, names, name.toLowerCase(Locale.ROOT));
  }

  /**
   * Returns the rows of QuestDB's {@code tables()} or {@code table_columns(name)}, or else null.
   */
  private static @Nullable SqlNode listing(SqlCall function) {
    SqlParserPos position = function.getParserPosition();
    if (PostgresSyntax.calls(function, "tables") && function.operandCount() == 0) {
      return new SqlIdentifier(List.of("information_schema", PostgresSyntax.TABLES), position);
    }
    if (!PostgresSyntax.calls(function, "table_columns") || function.operandCount() != 1) {
      return null;
    }
    SqlIdentifier key = new SqlIdentifier(PostgresSyntax.TABLE_KEY, position);
    SqlSelect rows =
        ShortQueries.selectAll(
            new SqlIdentifier(
                List.of("information_schema", PostgresSyntax.TABLE_COLUMNS), position),
            SqlStdOperatorTable.EQUALS.createCall(
                position,
                key,
                SqlStdOperatorTable.LOWER.createCall(position, function.<SqlNode>operand(0))));
    rows.getSelectList().clear();
    Stream.of("column", "type", "indexed", "designated", "upsertKey")
        .forEach(name -> rows.getSelectList().add(new SqlIdentifier(name, position)));
    return rows;
  }

  /** Returns a table of one column under the names that were written, or else a default. */
  private static SqlNode named(SqlNode source, List<SqlNode> written, String otherwise) {
    SqlParserPos position = source.getParserPosition();
    List<SqlNode> operands = new ArrayList<>(List.of(source));
    operands.addAll(written.isEmpty() ? List.of(new SqlIdentifier(otherwise, position)) : written);
    if (operands.size() == 2) {
      operands.add(operands.get(1).clone(position));
    }
    return SqlStdOperatorTable.AS.createCall(position, operands);
  }
}
