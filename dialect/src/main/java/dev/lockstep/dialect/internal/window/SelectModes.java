package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParserConstants;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.rel.internal.StatementException;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Reads the words that may follow SELECT in TDengine. They are no keywords, and so may be names
 * too.
 */
public final class SelectModes {
  private static final Set<String> AFTER_FIRST_WORD = Set.of("(", ".", "AS");

  private final SqlParserPos position;
  private final boolean tags;
  private @Nullable SeriesClause mode;

  /** Reads the words, if there are any. */
  public SelectModes(GeneratedParser parser) {
    TokenCursor cursor = new TokenCursor(parser);
    position = cursor.position();
    tags = cursor.at("TAGS") && standsBeforeItem(cursor) && cursor.accept("TAGS");
    if ((cursor.at("SCALAR") || cursor.at("AGG")) && standsBeforeItem(cursor)) {
      mode = SeriesClause.valueOf(cursor.skip().toUpperCase(Locale.ROOT));
    }
  }

  /**
   * In {@code SELECT agg a FROM}, the word is a column unless the dialect or the second word says
   * not.
   */
  private static boolean standsBeforeItem(TokenCursor cursor) {
    String next = cursor.word(1);
    if (next.equals("*")) {
      return cursor.word(2).equals("FROM") || cursor.word(2).equals(",");
    }
    int kind = cursor.peek(1).kind;
    boolean isName =
        kind == GeneratedParserConstants.IDENTIFIER
            || next.startsWith("`")
            || (GeneratedParser.isNonReserved(kind) && !next.endsWith("LIKE"));
    return cursor.isNumber(1)
        || next.equals("CASE")
        || next.equals("CAST")
        || (isName
            && (AFTER_FIRST_WORD.contains(cursor.word(2))
                || next.equals("TBNAME")
                || next.startsWith("_")
                || cursor.has(Dialect.Switch.WORDS_FOLLOW_SELECT)));
  }

  /** Gives the words to the query that they belong to. */
  public void apply(SqlSelect select) {
    if (tags) {
      select.setFrom(childrenOf(select.getFrom()));
    }
    if (mode == null) {
      return;
    }
    SqlNodeList clauses = select.getGroup();
    if (clauses == null
        || clauses.stream()
            .map(SeriesClause::of)
            .noneMatch(clause -> clause != null && clause.cutsTime())) {
      throw new StatementException(
          position,
          "SELECT "
              + mode
              + " needs a window, such as INTERVAL; a column of that name needs AS before its alias");
    }
    clauses.add(mode.call(position));
  }

  private SqlNode childrenOf(@Nullable SqlNode from) {
    if (from == null || !(SqlUtil.stripAs(from) instanceof SqlIdentifier table)) {
      throw new StatementException(
          position,
          "SELECT TAGS reads one supertable; a column of that name needs AS before its alias");
    }
    return SelectLabels.as(
        TableFunctions.call(TableFunctions.CHILDREN, table.names, table.getParserPosition()),
        SqlValidatorUtil.alias(from, 0));
  }
}
