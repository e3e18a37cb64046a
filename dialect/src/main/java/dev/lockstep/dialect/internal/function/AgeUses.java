package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Language;
import java.util.Objects;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * AGE is text, as no interval holds both months and days. Where a call takes a field of it, or
 * compares it with an interval, it becomes an interval that has what that call needs.
 */
final class AgeUses {
  /** The whole of an age, with months of 30 days. */
  static final String LENGTH = "$AGE";

  static final String MONTHS = "$AGE_MONTHS";

  /** What is left of an age beside its months. */
  static final String REST = "$AGE_REST";

  private AgeUses() {}

  /** Changes the operands of a call in place. */
  static void rewrite(SqlCall call, Language language) {
    if (call.operandCount() != 2) {
      return;
    }
    if (call.isA(SqlKind.BINARY_COMPARISON)) {
      for (int side = 0; side < 2; side++) {
        if (call.operand(1 - side) instanceof SqlLiteral other
            && SqlTypeName.DAY_INTERVAL_TYPES.contains(other.getTypeName())) {
          replace(withinTotals(call.operand(side)), LENGTH);
        }
      }
    } else if (call.getKind() == SqlKind.EXTRACT || call.getOperator().isName("DATE_PART", false)) {
      TimeUnit unit = unitOf(call.operand(0), language);
      if (unit == TimeUnit.EPOCH) {
        replace(withinTotals(call.operand(1)), LENGTH);
      } else if (unit != null) {
        replace(call.operand(1), unit.yearMonth ? MONTHS : REST);
      }
    }
  }

  private static @Nullable TimeUnit unitOf(SqlNode node, Language language) {
    if (node instanceof SqlIntervalQualifier unit) {
      return unit.timeFrameName == null
          ? unit.getStartUnit()
          : TimeUnits.named(language, unit.timeFrameName);
    }
    return node instanceof SqlCharStringLiteral text
        ? TimeUnits.named(language, text.getValueAs(String.class))
        : null;
  }

  private static SqlNode withinTotals(SqlNode node) {
    return node.isA(Set.of(SqlKind.AVG, SqlKind.SUM, SqlKind.MIN, SqlKind.MAX))
            && ((SqlCall) node).operandCount() == 1
        ? withinTotals(((SqlCall) node).operand(0))
        : node;
  }

  private static void replace(SqlNode node, String form) {
    if (node instanceof SqlBasicCall age && age.getOperator().equals(FunctionTable.ours("AGE"))) {
      age.setOperator(Objects.requireNonNull(FunctionTable.ours(form)));
    }
  }
}
