package dev.lockstep.dialect.internal.join;

import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import java.util.List;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Reads Trino's {@code JOIN NEAREST (FROM table [WHERE keys] MATCH comparison)} as an ASOF join.
 */
public final class NearestSyntax {
  private static final List<String> INNER_JOINS = List.of(",", "CROSS JOIN", "JOIN", "INNER JOIN");
  private static final List<String> OUTER_JOINS = List.of("LEFT JOIN", "LEFT OUTER JOIN");

  /** By the time it is parsed, FROM after a parenthesis has become a whole query's start. */
  private static final String START = " NEAREST ( SELECT * FROM";

  private NearestSyntax() {}

  public static boolean comesNext(GeneratedParser parser) {
    TokenCursor cursor = new TokenCursor(parser);
    return Stream.concat(INNER_JOINS.stream(), OUTER_JOINS.stream())
        .anyMatch(words -> cursor.at(words + START));
  }

  /** Reads the join that comes next. */
  public static SqlNode read(GeneratedParser parser, SqlNode left) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    SqlParserPos position = cursor.position();
    JoinSyntax join = new JoinSyntax(parser.language);
    join.at(position);
    join.keep(cursor.at("LEFT") ? JoinForm.Keep.DRIVER : JoinForm.Keep.MATCHED);
    join.limit(SqlLiteral.createExactNumeric("1", position));
    while (!cursor.accept(START.strip())) {
      cursor.skip();
    }
    markMatch(cursor);
    SqlNode right = parser.TableRef();
    SqlNode where =
        cursor.accept("WHERE") ? cursor.expression() : SqlLiteral.createBoolean(true, position);
    cursor.expect("MATCH");
    SqlNode match = cursor.expression();
    cursor.expect(")");
    if (cursor.accept("AS") || cursor.peek(0).kind == GeneratedParserConstants.IDENTIFIER) {
      String inner = SqlValidatorUtil.alias(right);
      SqlIdentifier alias = parser.SimpleIdentifier();
      right = SqlStdOperatorTable.AS.createCall(position, ShortQueries.aliasable(right), alias);
      where = renamed(where, inner, alias.getSimple());
      match = renamed(match, inner, alias.getSimple());
    }
    if (cursor.accept("ON") && !cursor.accept("TRUE")) {
      throw cursor.expected("TRUE; the conditions of NEAREST go in its WHERE");
    }
    join.on(where);
    join.matchCondition(match);
    return join.build(left, right);
  }

  /** Keeps MATCH from being read as an alias, or as the operator that looks for a pattern. */
  private static void markMatch(TokenCursor cursor) {
    Token match = null;
    int depth = 0;
    for (Token token = cursor.peek(0);
        depth >= 0 && !token.image.isEmpty();
        token = cursor.after(token)) {
      depth += token.image.equals("(") ? 1 : token.image.equals(")") ? -1 : 0;
      match = depth == 0 && token.image.equalsIgnoreCase("MATCH") ? token : match;
    }
    if (match != null) {
      match.kind = GeneratedParserConstants.MATCH_CONDITION;
    }
  }

  private static SqlNode renamed(SqlNode condition, @Nullable String table, String alias) {
    return SyntaxTrees.rewrite(
        condition,
        node ->
            node instanceof SqlIdentifier name
                    && name.names.size() == 2
                    && name.names.get(0).equalsIgnoreCase(table)
                ? name.setName(0, alias)
                : null);
  }
}
