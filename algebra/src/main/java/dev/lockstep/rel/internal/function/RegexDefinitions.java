package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.expression.RegexFunctions;
import dev.lockstep.rel.internal.function.ScalarCall.Kernel;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlLibraryOperators;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.ReturnTypes;

/** The functions of regular expressions. Calcite's own code for them could not be stopped. */
public final class RegexDefinitions {
  static final ScalarDefinitions ALL = new ScalarDefinitions();

  /** {@code REGEXP_GROUP(text, pattern, group)}: that part of the first match. */
  public static final SqlOperator REGEXP_GROUP =
      ALL.internal(
          "REGEXP_GROUP", ReturnTypes.VARCHAR_FORCE_NULLABLE, withNumbers(RegexFunctions::group));

  /** {@code REGEXP_REPLACE_DOLLARS(text, pattern, replacement, flags)}, where $1 is a group. */
  public static final SqlOperator REGEXP_REPLACE_DOLLARS =
      ALL.internal(
          "REGEXP_REPLACE_DOLLARS",
          ReturnTypes.VARCHAR_NULLABLE,
          withTexts(operands -> RegexFunctions.replace(operands, '$')));

  static {
    ALL.operator(withTexts(RegexFunctions::similar), SqlStdOperatorTable.SIMILAR_TO);
    ALL.calcite(
        "REGEXP_LIKE | REGEXP_CONTAINS | REGEXP_MATCHES | REGEXP(text, pattern [, flags])",
        "Whether some part of the text matches, as do `~`, `MATCH`, `REGEXP` and `RLIKE`.",
        withTexts(RegexFunctions::contains),
        SqlLibraryOperators.REGEXP_LIKE,
        SqlLibraryOperators.REGEXP_CONTAINS,
        SqlLibraryOperators.REGEXP,
        SqlLibraryOperators.RLIKE);
    ALL.calcite(
        "REGEXP_EXTRACT | REGEXP_SUBSTR(text, pattern [, position [, occurrence]])",
        "The match, or its one group; else NULL. In `tdengine` the third argument is the number of a group, by default 1.",
        withNumbers(RegexFunctions::extract),
        SqlLibraryOperators.REGEXP_EXTRACT,
        SqlLibraryOperators.REGEXP_SUBSTR);
    ALL.calcite(
        "REGEXP_EXTRACT_ALL(text, pattern)",
        "An array of the same for every match.",
        withNumbers(RegexFunctions::extractAll),
        SqlLibraryOperators.REGEXP_EXTRACT_ALL);
    ALL.calcite(
        "REGEXP_INSTR(text, pattern [, position [, occurrence [, end]]])",
        "Where it starts, from 1, or with `end` = 1 where it has ended; else 0.",
        withNumbers(RegexFunctions::position),
        SqlLibraryOperators.REGEXP_INSTR);
    ALL.calcite(
        "REGEXP_REPLACE(text, pattern, replacement [, flags])",
        "The text with its first match replaced, or with the flag `g` every one; `\\1` is a group. In `questdb` every match is replaced, and `$1` is a group.",
        withTexts(operands -> RegexFunctions.replace(operands, '\\')),
        SqlLibraryOperators.REGEXP_REPLACE_PG_3,
        SqlLibraryOperators.REGEXP_REPLACE_PG_4);
    ALL.calcite(
        "STR_TO_MAP(text [, between_entries [, after_key]])",
        "The map that text such as `a:1,b:2` spells. The separators are patterns.",
        withTexts(RegexFunctions::toMap),
        SqlLibraryOperators.STR_TO_MAP);
  }

  private RegexDefinitions() {}

  private static Kernel withTexts(Function<List<Expression>, Expression> function) {
    return kernel(function, Type.TEXT);
  }

  private static Kernel withNumbers(Function<List<Expression>, Expression> function) {
    return kernel(function, Type.BIGINT);
  }

  /** The operands after the text and the pattern have one type. */
  private static Kernel kernel(Function<List<Expression>, Expression> function, Type rest) {
    return call ->
        function.apply(
            IntStream.range(0, call.size())
                .mapToObj(i -> call.operand(i, i < 2 ? Type.TEXT : rest))
                .toList());
  }
}
