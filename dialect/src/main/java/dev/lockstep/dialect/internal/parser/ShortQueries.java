package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.BACK_QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.BIG_QUERY_BACK_QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EOF;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.EXCEPT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.FETCH;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.FROM;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.INTERSECT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LIMIT;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.LPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.OFFSET;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.ORDER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_IDENTIFIER;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.QUOTED_STRING;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.RPAREN;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SEMICOLON;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.SET_MINUS;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.UNION;
import static dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants.WHERE;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.rel.internal.StatementException;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Completes the queries and table references that leave out {@code SELECT * FROM}. */
public final class ShortQueries {
  /** As the first condition of WHERE, names the time column of the query. */
  public static final MarkerOperator TIME_COLUMN =
      new MarkerOperator("$TIME_COLUMN", ReturnTypes.BOOLEAN);

  private static final Set<Integer> TABLE_NAMES =
      Set.of(
          IDENTIFIER,
          QUOTED_IDENTIFIER,
          BACK_QUOTED_IDENTIFIER,
          BIG_QUERY_BACK_QUOTED_IDENTIFIER,
          QUOTED_STRING);
  private static final Set<Integer> AFTER_QUERY =
      Set.of(EOF, SEMICOLON, UNION, INTERSECT, EXCEPT, SET_MINUS, ORDER, LIMIT, OFFSET, FETCH);

  private ShortQueries() {}

  /** Returns whether the parser's next tokens are a table reference rather than a full query. */
  public static boolean startsWithTable(GeneratedParser parser) {
    int index = 1;
    while (parser.getToken(index).kind == LPAREN) {
      index++;
    }
    Token word = parser.getToken(index);
    if (TABLE_NAMES.contains(word.kind) || GeneratedParser.isNonReserved(word.kind)) {
      return true;
    }
    if (index == 1) {
      return false;
    }
    int depth = 0;
    index = 1;
    do {
      int kind = parser.getToken(index++).kind;
      if (kind == EOF) {
        return false;
      }
      depth += kind == LPAREN ? 1 : kind == RPAREN ? -1 : 0;
    } while (depth > 0);
    return !AFTER_QUERY.contains(parser.getToken(index).kind);
  }

  /**
   * Refuses a first word that was taken for a table, if what follows suggests a mistyped command.
   */
  public static void refuseMisspelling(Token first, Token next) {
    boolean continues =
        AFTER_QUERY.contains(next.kind)
            || next.kind == WHERE
            || next.kind == GeneratedParser.LATEST_BEFORE_KEYS
            || next.kind == RPAREN;
    boolean early = first.next == next || first.next.next == next || next.kind == FROM;
    if (first.kind != LPAREN && early && !continues) {
      throw new StatementException(
          TokenAdjuster.position(first), "No statement begins with " + SqlTextParser.show(first));
    }
  }

  public static SqlSelect selectAll(SqlNode from, @Nullable SqlNode where) {
    SqlParserPos position = from.getParserPosition();
    SqlNodeList star = new SqlNodeList(position);
    star.add(SqlIdentifier.star(position));
    return new SqlSelect(
        position, null, star, from, where, null, null, null, null, null, null, null, null);
  }

  /** Returns whether what stands in parentheses in FROM is a lone table. */
  public static boolean isTable(SqlNode node) {
    return node.isA(Set.of(SqlKind.IDENTIFIER, SqlKind.AS, SqlKind.COLLECTION_TABLE));
  }

  /** Returns a table reference in a form that can take an alias, which replaces any it has. */
  public static SqlNode aliasable(SqlNode table) {
    if (table.getKind() == SqlKind.AS && ((SqlCall) table).operandCount() == 2) {
      return ((SqlCall) table).operand(0);
    }
    return table.isA(Set.of(SqlKind.JOIN, SqlKind.AS)) ? selectAll(table, null) : table;
  }

  /** Returns {@code table TIMESTAMP(column)} as a subquery under the table's own name. */
  public static SqlNode withTimeColumn(SqlNode table, SqlIdentifier column) {
    SqlSelect query = selectAll(table, TIME_COLUMN.createCall(column.getParserPosition(), column));
    String alias = SqlValidatorUtil.alias(table);
    return alias == null ? query : SelectLabels.as(query, alias);
  }
}
