package dev.lockstep.dialect.internal.statement;

import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** The operator of {@code tag->'key'}, which reads a field of a JSON tag as JSON_VALUE does. */
public final class JsonField extends SqlBinaryOperator {
  public static final SqlOperator INSTANCE = new JsonField();

  /** Above that of {@code ::}, so that a field can be cast without parentheses. */
  private static final int PRECEDENCE = 96;

  private JsonField() {
    super("->", SqlKind.OTHER, PRECEDENCE, true, null, null, null);
  }

  /** Returns the right operand: the JSON path of a key. */
  public static SqlNode path(String key, SqlParserPos position) {
    String escaped = key.replace("\\", "\\\\").replace("'", "\\'");
    return SqlLiteral.createCharString("lax $['" + escaped + "']", position);
  }

  @Override
  public SqlCall createCall(
      @Nullable SqlLiteral qualifier, SqlParserPos position, @Nullable SqlNode... operands) {
    return SqlStdOperatorTable.JSON_VALUE.createCall(qualifier, position, operands);
  }
}
