package dev.lockstep.dialect.internal.over;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** What the grammar does with the parts of OVER that Calcite's syntax tree has no place for. */
public final class OverSyntax {
  /** Wraps an offset that counts groups of peers, in what is otherwise a RANGE frame. */
  static final MarkerOperator GROUPS = new MarkerOperator("$GROUPS", ReturnTypes.ARG0);

  private OverSyntax() {}

  /** Returns a bound of a GROUPS frame. */
  public static @Nullable SqlNode inGroups(@Nullable SqlNode bound) {
    if (bound instanceof SqlCall side) {
      side.setOperand(0, GROUPS.createCall(side.getParserPosition(), side.getOperandList()));
    }
    return bound;
  }

  /** Returns whether two tokens are an offset such as {@code 5 MINUTES} or {@code '5' MINUTE}. */
  public static boolean isDuration(String amount, String unit) {
    return amount.matches("\\d+|'\\d+'") && DurationLiteral.unitNamed(unit) != null;
  }

  /** Returns whether a word is short for {@code ROWS UNBOUNDED PRECEDING}. */
  public static boolean isCumulative(String word) {
    return word.equalsIgnoreCase("CUMULATIVE");
  }

  public static SqlNode duration(String amount, String unit, SqlParserPos position) {
    DurationLiteral.Unit named = Objects.requireNonNull(DurationLiteral.unitNamed(unit));
    long count = Long.parseLong(amount.replace("'", ""));
    return new DurationLiteral(Math.multiplyExact(count, named.size()), named, position);
  }

  /** Makes {@code f(x) IGNORE NULLS} of {@code f(x IGNORE NULLS)}. */
  public static SqlCall hoistNullTreatment(SqlCall function) {
    int last = function.operandCount() - 1;
    if (last < 0
        || !(function.operand(last) instanceof SqlCall treatment)
        || !treatment.isA(Set.of(SqlKind.IGNORE_NULLS, SqlKind.RESPECT_NULLS))) {
      return function;
    }
    function.setOperand(last, treatment.operand(0));
    return treatment.getOperator().createCall(function.getParserPosition(), function);
  }
}
