package dev.lockstep.dialect.internal.shorthand;

import com.google.common.collect.Lists;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.SqlTextParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.SelectStep;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.FromItems;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.function.OperandKind;
import dev.lockstep.rel.internal.function.StatisticDefinitions;
import dev.lockstep.rel.internal.type.Types;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * DuckDB's SUMMARIZE. One aggregate query gives an array for each statistic, with an element for
 * each column, and the query round it turns those into rows.
 */
public final class SummarizeSyntax implements SelectStep {
  /** The first item of the aggregate query, until the columns are known. */
  private static final MarkerOperator STATISTICS =
      new MarkerOperator("$STATISTICS", ReturnTypes.BOOLEAN);

  private static final String ROWS =
      """
      SELECT s.names[i] AS column_name, s.types[i] AS column_type, s.least[i] AS `min`,
        s.greatest[i] AS `max`, s.kinds[i] AS approx_unique, s.means[i] AS `avg`,
        s.deviations[i] AS std, s.q25[i] AS q25, s.q50[i] AS q50, s.q75[i] AS q75, s.n AS `count`,
        CAST(1e2 * (s.n - s.known[i]) / NULLIF(s.n, 0) AS DECIMAL(9, 2)) AS null_percentage
      FROM (SELECT count(*) AS n) AS s, generate_series(1, CARDINALITY(s.names)) AS places (i)
      ORDER BY i""";

  /** Reads the table or query that follows the word. */
  public static SqlNode read(GeneratedParser parser) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    SqlParserPos position = cursor.position();
    cursor.accept("TABLE");
    SqlNode source = cursor.query();
    SqlOrderBy rows =
        (SqlOrderBy)
            SqlTextParser.read(ROWS, parser.language, () -> {}, GeneratedParser::WholeStatement);
    SqlSelect totals = (SqlSelect) FromItems.source(FromItems.of((SqlSelect) rows.query).get(0));
    totals.setFrom(source);
    totals.getSelectList().add(0, STATISTICS.createCall(position));
    return ShortQueries.selectAll(rows, null);
  }

  @Override
  public void afterFrom(SqlSelect select, FromClause from) {
    SqlNodeList items = select.getSelectList();
    if (!STATISTICS.marks(items.get(0))) {
      return;
    }
    Statistics all = new Statistics(items, items.remove(0).getParserPosition(), from);
    all.add("names", column -> all.text(all.literal(column.name())));
    all.add("types", column -> all.text(all.literal(typeOf(column))));
    all.add("least", column -> all.shown(SqlStdOperatorTable.MIN, OperandKind.COMPARABLE, column));
    all.add(
        "greatest", column -> all.shown(SqlStdOperatorTable.MAX, OperandKind.COMPARABLE, column));
    all.add("kinds", column -> all.of(SqlStdOperatorTable.APPROX_COUNT_DISTINCT, column));
    all.add("known", column -> all.of(SqlStdOperatorTable.COUNT, column));
    all.add("means", column -> all.ofNumbers(SqlStdOperatorTable.AVG, column));
    all.add("deviations", column -> all.ofNumbers(SqlStdOperatorTable.STDDEV_SAMP, column));
    for (String percent : List.of("25", "50", "75")) {
      all.add(
          "q" + percent,
          column ->
              all.ofNumbers(
                  StatisticDefinitions.APPROX_QUANTILE.unbound(),
                  column,
                  SqlLiteral.createExactNumeric("0." + percent, all.position())));
    }
  }

  private static String typeOf(FromColumn column) {
    Type type = Types.of(column.type());
    return type.kind() == Type.Kind.OTHER ? column.type().toString() : type.toString();
  }

  /** Builds the items of the aggregate query. */
  private record Statistics(SqlNodeList items, SqlParserPos position, FromClause from) {
    void add(String name, Function<FromColumn, SqlNode> statistic) {
      List<SqlNode> elements =
          from.columns().stream().filter(column -> !column.hidden()).map(statistic).toList();
      items.add(
          SelectLabels.as(
              SqlStdOperatorTable.ARRAY_VALUE_CONSTRUCTOR.createCall(position, elements), name));
    }

    SqlNode of(SqlOperator aggregate, FromColumn column) {
      return aggregate.createCall(position, column.identifier(position));
    }

    SqlNode shown(SqlOperator aggregate, OperandKind takes, FromColumn column) {
      return text(
          takes.admits(column.type()) ? of(aggregate, column) : SqlLiteral.createNull(position));
    }

    SqlNode ofNumbers(SqlOperator aggregate, FromColumn column, SqlNode... constants) {
      return text(
          OperandKind.NUMBER.admits(column.type())
              ? aggregate.createCall(
                  position,
                  Lists.asList(cast(column.identifier(position), SqlTypeName.DOUBLE), constants))
              : SqlLiteral.createNull(position));
    }

    SqlNode literal(String value) {
      return SqlLiteral.createCharString(value, position);
    }

    SqlNode text(SqlNode value) {
      return cast(value, SqlTypeName.VARCHAR);
    }

    private SqlNode cast(SqlNode value, SqlTypeName type) {
      return SqlStdOperatorTable.CAST.createCall(
          position, value, new SqlDataTypeSpec(new SqlBasicTypeNameSpec(type, position), position));
    }
  }
}
