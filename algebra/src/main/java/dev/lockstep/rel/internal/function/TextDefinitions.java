package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.TextFunctions;
import dev.lockstep.rel.internal.function.ScalarCall.Kernel;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.fun.SqlTrimFunction;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** The operators and functions of text. */
public final class TextDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();

  public static final SqlOperator SUBSTR =
      ALL.function(
          "SUBSTR(text, start [, length])",
          "A part of the text. A negative start counts from the end.",
          List.of(OperandKind.TEXT, OperandKind.WHOLE_NUMBER, OperandKind.WHOLE_NUMBER),
          ReturnTypes.VARCHAR_NULLABLE,
          call -> substring(call, true));

  static {
    ALL.operator(ofText(TextFunctions::concat), SqlStdOperatorTable.CONCAT);
    ALL.operator(ofText(texts -> TextFunctions.like(texts, false)), SqlStdOperatorTable.LIKE);
    ALL.operator(ofText(texts -> TextFunctions.like(texts, true)), SqlLibraryOperators.ILIKE);
    ALL.calcite(
        "SUBSTRING(text, start [, length])",
        "A part of the text, counted from 1. In `tdengine` it is `SUBSTR`.",
        call -> substring(call, false),
        SqlStdOperatorTable.SUBSTRING);
    ALL.calcite(
        "UPPER(text)",
        "The text in upper case.",
        ofText(TextFunctions::upper),
        SqlStdOperatorTable.UPPER);
    ALL.calcite(
        "LOWER(text)",
        "The text in lower case.",
        ofText(TextFunctions::lower),
        SqlStdOperatorTable.LOWER);
    ALL.calcite(
        "CHAR_LENGTH | CHARACTER_LENGTH(text)",
        "The number of code points.",
        ofText(TextFunctions::length),
        SqlStdOperatorTable.CHAR_LENGTH,
        SqlStdOperatorTable.CHARACTER_LENGTH);
    ALL.calcite(
        "OCTET_LENGTH(bytes)",
        "The number of bytes.",
        ofText(TextFunctions::byteLength),
        SqlStdOperatorTable.OCTET_LENGTH);
    ALL.calcite(
        "TRIM([[LEADING | TRAILING] characters FROM] text)",
        "The text without these characters, by default spaces, at its ends.",
        TextDefinitions::trim,
        SqlKind.TRIM);
    ALL.calcite(
        "REPLACE(text, old, new)",
        "The text with each `old` replaced.",
        ofText(TextFunctions::replace),
        SqlStdOperatorTable.REPLACE);
    ALL.calcite(
        "POSITION(part IN text)",
        "Where the part first stands, from 1; else 0.",
        ofText(TextFunctions::position),
        SqlKind.POSITION);
    ALL.calcite(
        "STRCMP(text, other)",
        "-1, 0 or 1 as the text sorts before, with or after the other.",
        ofText(TextFunctions::compare),
        SqlLibraryOperators.STRCMP);
  }

  private TextDefinitions() {}

  private static Kernel ofText(Function<List<Expression>, Expression> function) {
    return call -> call.all(SqlTypeUtil::isCharacter) ? function.apply(call.operands()) : null;
  }

  private static @Nullable Expression substring(ScalarCall call, boolean fromEnd) {
    return SqlTypeUtil.isCharacter(call.term(0).getType())
            && call.allFrom(1, SqlTypeUtil::isIntType)
        ? TextFunctions.substring(call.operands(), fromEnd)
        : null;
  }

  private static @Nullable Expression trim(ScalarCall call) {
    return call.term(0) instanceof RexLiteral flag
            && flag.getValue() instanceof SqlTrimFunction.Flag ends
            && call.allFrom(1, SqlTypeUtil::isCharacter)
        ? TextFunctions.trim(
            List.of(call.operand(1), call.operand(2)), ends.getLeft() == 1, ends.getRight() == 1)
        : null;
  }
}
