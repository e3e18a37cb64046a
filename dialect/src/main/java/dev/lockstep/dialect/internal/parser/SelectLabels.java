package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.Dialect.Switch.NUMBERED_NAMES;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.generated.Token;
import java.util.Locale;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Names the select items that the user left unnamed. */
public final class SelectLabels {
  private SelectLabels() {}

  /** Names an expression after its text, which runs from one token to another. */
  public static SqlNode name(SqlNode item, Token first, Token last, Language language) {
    if (item instanceof SqlIdentifier) {
      return item;
    }
    if (language.has(Dialect.Switch.NAMES_FOLLOW_POSTGRES)) {
      return as(item, PostgresLabels.of(item));
    }
    if (language.has(NUMBERED_NAMES)) {
      return as(
          item,
          item instanceof SqlCall call && call.getOperator() instanceof SqlFunction function
              ? function.getName().toLowerCase(Locale.ROOT)
              : "column");
    }
    StringBuilder text = new StringBuilder(first.image);
    for (Token token = first; token != last; token = token.next) {
      Token next = token.next;
      boolean adjacent = next.beginLine == token.endLine && next.beginColumn <= token.endColumn + 1;
      text.append(adjacent ? "" : " ").append(next.image);
    }
    return as(item, text.toString());
  }

  /** Returns {@code item AS name}, with the name marked as not the user's. */
  public static SqlNode as(SqlNode item, String name) {
    return SqlStdOperatorTable.AS.createCall(
        item.getParserPosition(), item, new SqlIdentifier(name, SqlParserPos.ZERO));
  }

  /** Returns whether the user wrote an alias for a select item. */
  public static boolean isAliased(SqlNode item) {
    return item.getKind() == SqlKind.AS
        && ((SqlCall) item).operand(1).getParserPosition().getLineNum() > 0;
  }
}
