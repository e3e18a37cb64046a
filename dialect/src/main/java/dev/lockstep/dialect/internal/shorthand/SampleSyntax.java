package dev.lockstep.dialect.internal.shorthand;

import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/** DuckDB's USING SAMPLE, which ends a SELECT but draws from the rows of its FROM. */
public final class SampleSyntax {
  private static final String[] METHODS = {"RESERVOIR", "BERNOULLI", "SYSTEM"};
  private static final BigDecimal HUNDRED = BigDecimal.valueOf(100);

  private SampleSyntax() {}

  /** Reads the clause if it comes next. A share is a condition, and a count a random order. */
  public static void read(GeneratedParser parser, SqlSelect select) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    SqlParserPos position = cursor.position();
    SqlNode from = select.getFrom();
    if (from == null || !cursor.accept("USING SAMPLE")) {
      return;
    }
    cursor.acceptAny(METHODS);
    boolean enclosed = cursor.accept("(");
    if (!cursor.isNumber(0)) {
      throw cursor.expected("a number of rows, or a percentage");
    }
    BigDecimal size = new BigDecimal(cursor.skip());
    boolean isShare = cursor.acceptAny("%", "PERCENT");
    if (!isShare) {
      cursor.accept("ROWS");
    }
    if (!enclosed && cursor.accept("(")) {
      enclosed = true;
      cursor.acceptAny(METHODS);
    }
    if (cursor.at(",") || cursor.at(enclosed ? ") REPEATABLE" : "REPEATABLE")) {
      throw new StatementException(
          position, "A sample with a seed is not supported; write WHERE hash(key) % 100 < percent");
    }
    if (enclosed) {
      cursor.expect(")");
    }
    if (isShare ? size.compareTo(HUNDRED) > 0 : size.scale() != 0) {
      throw new StatementException(position, "A sample is a whole number of rows, or up to 100%");
    }
    SqlNode random = SqlStdOperatorTable.RAND.createCall(position);
    if (isShare) {
      SqlNode share = SqlLiteral.createApproxNumeric(size.doubleValue() + "E-2", position);
      SqlNode drawn = SqlStdOperatorTable.LESS_THAN.createCall(position, random, share);
      SqlNode where = select.getWhere();
      select.setWhere(where == null ? drawn : SyntaxTrees.and(where, drawn));
      return;
    }
    if (from instanceof SqlJoin) {
      throw new StatementException(
          position, "USING SAMPLE counts the rows of one table; put the join in a subquery");
    }
    SqlSelect sample = ShortQueries.selectAll(from, null);
    sample.setOrderBy(SqlNodeList.of(random));
    sample.setFetch(SqlLiteral.createExactNumeric(size.toPlainString(), position));
    String alias = SqlValidatorUtil.alias(from);
    select.setFrom(alias == null ? sample : SelectLabels.as(sample, alias));
  }
}
