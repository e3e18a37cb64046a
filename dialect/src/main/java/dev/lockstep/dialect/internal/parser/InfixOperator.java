package dev.lockstep.dialect.internal.parser;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import java.util.stream.Stream;
import org.apache.calcite.sql.SqlBinaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlFunction;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlPrefixOperator;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * An operator that exists only while parsing. It says how tightly a sign binds, and leaves a call
 * of a function, or of one of Calcite's operators, in the tree.
 */
public final class InfixOperator extends SqlBinaryOperator {
  // On Calcite's scale, = has 30, LIKE 32, + 40 and * 60.
  private static final int MATCHING = 32;
  private static final int EXCLUSIVE_OR = 34;
  private static final int BITWISE = 36;
  private static final int MULTIPLYING = 60;
  private static final int ZONING = 76;
  private static final int RAISING = 70;
  private static final int NEGATING = 80;

  /** Above that of {@code ::}, so that a field can be cast without parentheses. */
  private static final int FIELD = 96;

  public static final InfixOperator MATCH = function("REGEXP_CONTAINS", MATCHING, false);
  public static final InfixOperator NOT_MATCH = function("REGEXP_CONTAINS", MATCHING, true);
  private static final InfixOperator POWER = function("POWER", RAISING, false);
  private static final InfixOperator BIT_XOR =
      of(SqlStdOperatorTable.BITXOR_OPERATOR, EXCLUSIVE_OR);
  private static final InfixOperator COMPLEMENT = function("BITWISE_NOT", NEGATING, false);
  public static final InfixOperator BIT_OR = function("BITOR", BITWISE, false);
  public static final InfixOperator BIT_AND = of(SqlStdOperatorTable.BITAND_OPERATOR, BITWISE);
  public static final InfixOperator SHIFT_LEFT = of(SqlStdOperatorTable.BIT_LEFT_SHIFT, BITWISE);
  public static final InfixOperator CONCAT = of(SqlStdOperatorTable.CONCAT, BITWISE);
  public static final InfixOperator JSON_CONTAINS = function("JSON_CONTAINS", BITWISE, false);
  public static final InfixOperator JSON_FIELD = function("JSON_EXTRACT", FIELD, false);
  public static final InfixOperator AT_TIME_ZONE = function("AT TIME ZONE", ZONING, false);
  public static final InfixOperator WHOLE_DIVIDE = function("DIVIDE", MULTIPLYING, false);

  /** The prefix {@code ~}. */
  public static final SqlPrefixOperator BIT_NOT =
      new SqlPrefixOperator("~", SqlKind.OTHER, NEGATING, null, null, null) {
        @Override
        public SqlCall createCall(
            @Nullable SqlLiteral qualifier, SqlParserPos position, @Nullable SqlNode... operands) {
          return COMPLEMENT.createCall(qualifier, position, operands);
        }
      };

  private final @Nullable SqlOperator meaning;
  private final boolean negated;

  private InfixOperator(
      String name, int precedence, @Nullable SqlOperator meaning, boolean negated) {
    super(name, SqlKind.OTHER, precedence, true, null, null, null);
    this.meaning = meaning;
    this.negated = negated;
  }

  /**
   * Returns whether a function was written as a sign. One that is written out has been put in lower
   * case.
   */
  static boolean standsFor(SqlFunction function) {
    return function instanceof SqlUnresolvedFunction
        && Stream.of(MATCH, POWER, BIT_OR, COMPLEMENT, WHOLE_DIVIDE, JSON_CONTAINS, JSON_FIELD)
            .anyMatch(sign -> sign.getName().equals(function.getName()));
  }

  public static InfixOperator caret(Language language) {
    return language.has(Dialect.Switch.CARET_IS_POWER) ? POWER : BIT_XOR;
  }

  private static InfixOperator function(String name, int precedence, boolean negated) {
    return new InfixOperator(name, precedence, null, negated);
  }

  private static InfixOperator of(SqlOperator meaning, int precedence) {
    return new InfixOperator(meaning.getName(), precedence, meaning, false);
  }

  @Override
  public SqlCall createCall(
      @Nullable SqlLiteral qualifier, SqlParserPos position, @Nullable SqlNode... operands) {
    SqlOperator operator =
        meaning != null
            ? meaning
            : new SqlUnresolvedFunction(
                new SqlIdentifier(getName(), position),
                null,
                null,
                null,
                null,
                SqlFunctionCategory.USER_DEFINED_FUNCTION);
    SqlCall call = operator.createCall(position, operands);
    return negated ? SqlStdOperatorTable.NOT.createCall(position, call) : call;
  }
}
