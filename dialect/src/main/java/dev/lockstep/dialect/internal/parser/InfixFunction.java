package dev.lockstep.dialect.internal.parser;

import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** An operator of another system that is only a way to write a function of two arguments. */
public final class InfixFunction extends SqlBinaryOperator {
  public static final SqlOperator MATCH =
      new InfixFunction("REGEXP_CONTAINS", SqlStdOperatorTable.LIKE, false);
  public static final SqlOperator NOT_MATCH =
      new InfixFunction("REGEXP_CONTAINS", SqlStdOperatorTable.LIKE, true);
  public static final SqlOperator BIT_OR =
      new InfixFunction("BITOR", SqlStdOperatorTable.BITAND_OPERATOR, false);

  private final boolean negated;

  private InfixFunction(String function, SqlOperator bindsLike, boolean negated) {
    super(function, SqlKind.OTHER, bindsLike.getLeftPrec() & ~1, true, null, null, null);
    this.negated = negated;
  }

  @Override
  public SqlCall createCall(
      @Nullable SqlLiteral qualifier, SqlParserPos position, @Nullable SqlNode... operands) {
    SqlCall call =
        new SqlUnresolvedFunction(
                new SqlIdentifier(getName(), position),
                null,
                null,
                null,
                null,
                SqlFunctionCategory.USER_DEFINED_FUNCTION)
            .createCall(position, operands);
    return negated ? SqlStdOperatorTable.NOT.createCall(position, call) : call;
  }
}
