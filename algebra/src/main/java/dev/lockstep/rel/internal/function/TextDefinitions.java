package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.BoxedCall;
import dev.lockstep.engine.internal.expression.TextFunctions;
import dev.lockstep.rel.internal.function.ScalarCall.Kernel;
import java.util.Collections;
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

  /** {@code LEFT_BUT(text, count)}: LEFT, but a negative count drops so many from the end. */
  public static final SqlOperator LEFT_BUT =
      ALL.internal(
          "LEFT_BUT",
          ReturnTypes.VARCHAR_NULLABLE,
          call -> TextFunctions.end(call.operands(), true, true));

  public static final SqlOperator RIGHT_BUT =
      ALL.internal(
          "RIGHT_BUT",
          ReturnTypes.VARCHAR_NULLABLE,
          call -> TextFunctions.end(call.operands(), false, true));

  /** TRIM that removes its second operand as a whole, and not each of its characters. */
  public static final SqlOperator TRIM_REPEATS =
      ALL.internal("TRIM_REPEATS", ReturnTypes.VARCHAR_NULLABLE, call -> trim(call, true));

  static {
    defineParts();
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
        "The text without these characters, by default spaces, at its ends. In `tdengine` they are removed as a whole.",
        call -> trim(call, false),
        SqlKind.TRIM);
    ALL.calcite(
        "REPLACE(text, old [, new])",
        "The text with each `old` replaced, by default with nothing.",
        ofText(TextFunctions::replace),
        SqlStdOperatorTable.REPLACE);
    ALL.calcite(
        "POSITION(part IN text)",
        "Where the part first stands, from 1; else 0. `POSITION(text, part)` is the same.",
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

  private static @Nullable Expression trim(ScalarCall call, boolean whole) {
    if (!(call.term(0) instanceof RexLiteral flag
        && flag.getValue() instanceof SqlTrimFunction.Flag ends
        && call.allFrom(1, SqlTypeUtil::isCharacter))) {
      return null;
    }
    List<Expression> texts = List.of(call.operand(1), call.operand(2));
    return whole
        ? TextFunctions.trimRepeats(texts, ends.getLeft() == 1, ends.getRight() == 1)
        : TextFunctions.trim(texts, ends.getLeft() == 1, ends.getRight() == 1);
  }

  /** Calcite's own code for these cuts a character in two, or takes a separator for a pattern. */
  private static void defineParts() {
    ALL.calcite(
        "LEFT(text, count)",
        "The first characters. A negative count gives none; in `questdb` and `postgres`, all but so many.",
        ofTextAndCounts(operands -> TextFunctions.end(operands, true, false)),
        SqlLibraryOperators.LEFT);
    ALL.calcite(
        "RIGHT(text, count)",
        "The same for the last.",
        ofTextAndCounts(operands -> TextFunctions.end(operands, false, false)),
        SqlLibraryOperators.RIGHT);
    ALL.calcite(
        "LPAD(text, length [, filler])",
        "The text filled at its start, or cut, to a length.",
        ofTextAndCounts(operands -> TextFunctions.pad(operands, true)),
        SqlLibraryOperators.LPAD);
    ALL.calcite(
        "RPAD(text, length [, filler])",
        "The same, filled at its end.",
        ofTextAndCounts(operands -> TextFunctions.pad(operands, false)),
        SqlLibraryOperators.RPAD);
    ALL.calcite(
        "OVERLAY(text PLACING new FROM start [FOR length])",
        "The text with a part replaced.",
        ofTextAndCounts(TextFunctions::overlay),
        SqlStdOperatorTable.OVERLAY);
    ALL.calcite(
        "STRING_TO_ARRAY(text, separator [, null_text])",
        "The parts between the separators; without one, the characters.",
        call -> TextFunctions.split(call.operands()),
        SqlLibraryOperators.STRING_TO_ARRAY);
    ALL.function(
        "FIND_IN_SET(item, list [, separator])",
        "The item's place in a list, by default between commas, from 1; else 0.",
        Collections.nCopies(3, OperandKind.TEXT),
        ReturnTypes.INTEGER_NULLABLE,
        ofText(TextFunctions::placeInList));
    ALL.function(
        "JSON_EXTRACT | JSON_EXTRACT_STRING(json, path)",
        "The value at a path such as `$.a[0]`, as text without quotes; NULL if there is none, or if the text is no JSON.",
        Collections.nCopies(2, OperandKind.TEXT),
        ReturnTypes.VARCHAR_FORCE_NULLABLE,
        ofText(texts -> BoxedCall.strict(Type.TEXT, texts, JsonExtraction::new)));
    ALL.function(
        "JSON_HAS_KEY(json, key)",
        "Whether an object has the key; also written `json CONTAINS key`.",
        Collections.nCopies(2, OperandKind.TEXT),
        ReturnTypes.BOOLEAN_FORCE_NULLABLE,
        ofText(texts -> BoxedCall.strict(Type.BOOLEAN, texts, JsonContainment::hasKey)));
    ALL.function(
        "JSON_CONTAINS(json, part)",
        "Whether it has every field and element of the part, at the same depth; also written `json @> part`.",
        Collections.nCopies(2, OperandKind.TEXT),
        ReturnTypes.BOOLEAN_FORCE_NULLABLE,
        ofText(texts -> BoxedCall.strict(Type.BOOLEAN, texts, JsonContainment::contains)));
  }

  private static Kernel ofTextAndCounts(Function<List<Expression>, Expression> function) {
    return call ->
        SqlTypeUtil.isCharacter(call.term(0).getType())
                && call.all(type -> SqlTypeUtil.isCharacter(type) || SqlTypeUtil.isIntType(type))
            ? function.apply(call.operands())
            : null;
  }
}
