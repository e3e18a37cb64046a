package dev.lockstep.dialect.internal.function;

import static org.apache.calcite.sql.fun.SqlStdOperatorTable.AND;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.EQUALS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.GREATER_THAN_OR_EQUAL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_DISTINCT_FROM;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_NOT_DISTINCT_FROM;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_NOT_NULL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.IS_NULL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.LESS_THAN_OR_EQUAL;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NOT;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.NOT_EQUALS;
import static org.apache.calcite.sql.fun.SqlStdOperatorTable.OR;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlBetweenOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Comparisons, BETWEEN and IN lists. Both sides end up stored in the same way, with as few casts as
 * that takes, and with the casts on the constant where there is one, so that scans can seek.
 */
final class ComparisonOperators {
  private static final Pattern WHOLE_NUMBER = Pattern.compile("\\s*[+-]?\\d{1,18}\\s*");
  private static final Pattern YEAR_IN_NANOS = Pattern.compile("\\s*(1[7-9]|2[01])\\d\\d.*");
  private static final int DATE_LENGTH = "yyyy-mm-dd".length();

  /** The fraction digits of text read as an exact number; they leave room for any BIGINT. */
  private static final int TEXT_SCALE = 18;

  private ComparisonOperators() {}

  static void register(CallRules rules) {
    for (SqlOperator operator :
        List.of(
            EQUALS,
            NOT_EQUALS,
            SqlStdOperatorTable.LESS_THAN,
            LESS_THAN_OR_EQUAL,
            SqlStdOperatorTable.GREATER_THAN,
            GREATER_THAN_OR_EQUAL,
            IS_DISTINCT_FROM,
            IS_NOT_DISTINCT_FROM)) {
      rules.operator(operator.getName(), call -> binary(call, operator));
    }
    rules.operator("<=>", call -> binary(call, IS_NOT_DISTINCT_FROM));
    for (SqlOperator operator :
        List.of(
            SqlStdOperatorTable.BETWEEN,
            SqlStdOperatorTable.NOT_BETWEEN,
            SqlStdOperatorTable.SYMMETRIC_BETWEEN,
            SqlStdOperatorTable.SYMMETRIC_NOT_BETWEEN)) {
      rules.operator(operator.getName(), ComparisonOperators::between);
    }
    rules.operator(InListOperator.INSTANCE.getName(), ComparisonOperators::inList);
  }

  private static @Nullable RexNode binary(FunctionCall call, SqlOperator operator) {
    if (call.operand(0).getType().isStruct() && call.operand(1).getType().isStruct()) {
      return RowComparisons.of(call, operator, call.operand(0), call.operand(1));
    }
    return hasOther(call) ? null : compare(call, operator, call.operand(0), call.operand(1));
  }

  private static boolean hasOther(FunctionCall call) {
    return call.operands().stream()
        .anyMatch(term -> TermBuilder.category(term) == TypeCategory.OTHER);
  }

  private static @Nullable RexNode between(FunctionCall call) {
    if (hasOther(call)) {
      return null;
    }
    SqlBetweenOperator operator = (SqlBetweenOperator) call.node().getOperator();
    boolean eitherOrder =
        call.has(Switch.TIME_BOUNDS_MAY_BE_SWAPPED) && call.category(0) == TypeCategory.TIMESTAMP;
    RexNode inside = eitherOrder ? betweenEither(call) : within(call, 1, 2);
    if (operator.flag == SqlBetweenOperator.Flag.SYMMETRIC) {
      inside = call.predicate(OR, inside, within(call, 2, 1));
    }
    return operator.isNegated() ? call.predicate(NOT, inside) : inside;
  }

  /** Takes constant bounds of a time in either order, and still lets a scan seek by them. */
  private static RexNode betweenEither(FunctionCall call) {
    Instant first =
        Timestamps.tryParse(String.valueOf(call.writtenText(1)), call.language().zone());
    Instant second =
        Timestamps.tryParse(String.valueOf(call.writtenText(2)), call.language().zone());
    if (first != null && second != null) {
      return first.isAfter(second) ? within(call, 2, 1) : within(call, 1, 2);
    }
    RexNode asWritten = within(call, 1, 2);
    if (!RelOptUtil.InputFinder.bits(Util.skip(call.operands()), null).isEmpty()
        || !RexUtil.isDeterministic(asWritten)) {
      return asWritten;
    }
    RexNode time = call.operand(0);
    RexNode low = ((RexCall) plain(call, EQUALS, time, call.operand(1))).getOperands().get(1);
    RexNode high = ((RexCall) plain(call, EQUALS, time, call.operand(2))).getOperands().get(1);
    RexNode backwards = plain(call, SqlStdOperatorTable.GREATER_THAN, low, high);
    return call.predicate(
        AND,
        plain(
            call,
            GREATER_THAN_OR_EQUAL,
            time,
            ConditionalFunctions.choose(call, List.of(backwards, high, low))),
        plain(
            call,
            LESS_THAN_OR_EQUAL,
            time,
            ConditionalFunctions.choose(call, List.of(backwards, low, high))));
  }

  private static RexNode within(FunctionCall call, int low, int high) {
    return call.predicate(
        AND,
        compare(call, GREATER_THAN_OR_EQUAL, call.operand(0), call.operand(low)),
        compare(call, LESS_THAN_OR_EQUAL, call.operand(0), call.operand(high)));
  }

  private static RexNode inList(FunctionCall call) {
    RexNode value = call.operand(0);
    List<RexNode> tests = new ArrayList<>();
    List<RexNode> nullTests = new ArrayList<>();
    boolean nullIsValue = call.has(Switch.NULL_IS_A_VALUE);
    for (RexNode item : call.operands().subList(1, call.size())) {
      if (nullIsValue && isValue(item)) {
        tests.add(plain(call, EQUALS, value, item));
      } else {
        (nullIsValue ? nullTests : tests).add(compare(call, EQUALS, value, item));
      }
    }
    if (!nullIsValue) {
      return anyOf(call, tests);
    }
    if (!tests.isEmpty()) {
      nullTests.add(call.test(AND, call.test(IS_NOT_NULL, value), anyOf(call, tests)));
    }
    return anyOf(call, nullTests);
  }

  private static RexNode anyOf(TermBuilder terms, List<RexNode> tests) {
    return tests.size() == 1
        ? tests.get(0)
        : terms.apply(terms.type(SqlTypeName.BOOLEAN), OR, RexUtil.flatten(tests, OR));
  }

  /** Returns the dialect's comparison of two terms. */
  static RexNode compare(TermBuilder terms, SqlOperator operator, RexNode left, RexNode right) {
    boolean equal = operator.getKind() == SqlKind.EQUALS;
    if (!terms.has(Switch.NULL_IS_A_VALUE)
        || !(equal || operator.getKind() == SqlKind.NOT_EQUALS)) {
      return plain(terms, operator, left, right);
    }
    if (RexLiteral.isNullLiteral(left) || RexLiteral.isNullLiteral(right)) {
      return terms.test(
          equal ? IS_NULL : IS_NOT_NULL, RexLiteral.isNullLiteral(left) ? right : left);
    }
    if (!isValue(left) && !isValue(right)) {
      return plain(terms, equal ? IS_NOT_DISTINCT_FROM : IS_DISTINCT_FROM, left, right);
    }
    // Keeping the plain equality in sight lets the planner give it to a scan.
    RexNode column = isValue(right) ? left : right;
    RexNode comparison = plain(terms, operator, left, right);
    return equal
        ? terms.test(AND, comparison, terms.test(IS_NOT_NULL, column))
        : terms.test(OR, comparison, terms.test(IS_NULL, column));
  }

  private static boolean isValue(RexNode term) {
    return term instanceof RexLiteral literal && !literal.isNull();
  }

  static RexNode plain(TermBuilder terms, SqlOperator operator, RexNode left, RexNode right) {
    List<RexNode> sides = align(terms, left, right);
    if (sides == null) {
      sides = align(terms, right, left);
      if (sides == null) {
        throw terms.error(
            "Cannot compare %s with %s; cast one of them"
                .formatted(
                    CastOperators.describe(left.getType()),
                    CastOperators.describe(right.getType())));
      }
      sides = List.of(sides.get(1), sides.get(0));
    }
    boolean neverNull =
        operator.getKind() == SqlKind.IS_DISTINCT_FROM
            || operator.getKind() == SqlKind.IS_NOT_DISTINCT_FROM;
    return neverNull
        ? terms.test(operator, sides.get(0), sides.get(1))
        : terms.predicate(operator, sides.get(0), sides.get(1));
  }

  /** Brings the second term to the kind of the first, or returns null if the first must yield. */
  private static @Nullable List<RexNode> align(TermBuilder terms, RexNode lead, RexNode other) {
    TypeCategory leading = TermBuilder.category(lead);
    TypeCategory following = TermBuilder.category(other);
    if (following == TypeCategory.UNTYPED && leading != TypeCategory.UNTYPED) {
      return List.of(lead, terms.cast(other, lead.getType()));
    }
    RexNode elapsed = asDuration(terms, lead);
    boolean elapsedMeetsConstant = following == TypeCategory.INTEGER && other instanceof RexLiteral;
    if (elapsed != null && (following == TypeCategory.DURATION || elapsedMeetsConstant)) {
      int digits = elapsed.getType().getScale();
      return List.of(
          elapsed, elapsedMeetsConstant ? ArithmeticOperators.ticks(terms, other, digits) : other);
    }
    if (leading.isNumber() && following.isNumber()) {
      return numbers(terms, lead, other);
    }
    if (leading == following) {
      return List.of(lead, other);
    }
    if (following == TypeCategory.TEXT) {
      return withText(terms, lead, other);
    }
    if (leading == TypeCategory.TIMESTAMP && following == TypeCategory.DATE) {
      return List.of(lead, terms.cast(other, terms.timestampType(3)));
    }
    if (leading == TypeCategory.TIMESTAMP && following.isNumber()) {
      return List.of(
          lead,
          terms.cast(
              ArithmeticOperators.exactly(terms, other),
              terms.timestampType(terms.tickDigits(lead))));
    }
    if (leading == TypeCategory.DURATION
        && following.isNumber()
        && asDuration(terms, other) == null) {
      return List.of(lead, ArithmeticOperators.ticks(terms, other, terms.language().timeDigits()));
    }
    if (leading.isNumber() && following == TypeCategory.BOOLEAN) {
      return numbers(terms, lead, terms.cast(other, SqlTypeName.INTEGER));
    }
    return null;
  }

  /**
   * Returns a difference of timestamps that counts ticks as a duration, or null for other terms.
   */
  private static @Nullable RexNode asDuration(TermBuilder terms, RexNode term) {
    if (term instanceof RexCall call
        && call.getOperator().equals(SqlStdOperatorTable.MINUS_DATE)
        && TermBuilder.category(term) == TypeCategory.INTEGER) {
      int digits = call.getOperands().stream().mapToInt(TermBuilder::digits).max().orElseThrow();
      return terms.apply(terms.durationType(digits), call.getOperator(), call.getOperands());
    }
    return null;
  }

  private static List<RexNode> numbers(TermBuilder terms, RexNode left, RexNode right) {
    RelDataType common = CastOperators.widestNumber(terms, left.getType(), right.getType());
    // 0.1 written beside a REAL means the REAL nearest to it, which is what was stored.
    if (isRealWithFraction(left, right) || isRealWithFraction(right, left)) {
      common = terms.type(SqlTypeName.REAL);
    }
    return List.of(toStorage(terms, left, common), toStorage(terms, right, common));
  }

  private static boolean isRealWithFraction(RexNode real, RexNode other) {
    return real.getType().getSqlTypeName() == SqlTypeName.REAL
        && TermBuilder.category(other) == TypeCategory.DECIMAL
        && other instanceof RexLiteral;
  }

  private static RexNode toStorage(TermBuilder terms, RexNode term, RelDataType common) {
    TypeCategory category = TermBuilder.category(term);
    boolean alike =
        category == TypeCategory.of(common)
            && (category != TypeCategory.DECIMAL || term.getType().getScale() == common.getScale());
    return alike ? term : terms.cast(term, common);
  }

  private static @Nullable List<RexNode> withText(TermBuilder terms, RexNode lead, RexNode text) {
    String written = TermBuilder.textOf(text);
    TypeCategory category = TermBuilder.category(lead);
    if (category == TypeCategory.TIMESTAMP) {
      return List.of(lead, timeFromText(terms, lead, text));
    }
    if (category == TypeCategory.DATE
        && written != null
        && written.strip().length() > DATE_LENGTH) {
      return withText(terms, terms.cast(lead, terms.timestampType(3)), text);
    }
    if (category.isNumber()) {
      return numbers(
          terms, lead, CastOperators.convert(terms, text, numberType(terms, lead, written)));
    }
    return switch (category) {
      case BOOLEAN -> List.of(lead, CastOperators.convert(terms, text, lead.getType()));
      case DATE, TIME -> List.of(lead, terms.cast(text, lead.getType()));
      case BINARY -> List.of(lead, terms.cast(text, SqlTypeName.VARBINARY));
      default -> null;
    };
  }

  private static RelDataType numberType(
      TermBuilder terms, RexNode number, @Nullable String written) {
    if (written != null && WHOLE_NUMBER.matcher(written).matches()) {
      return terms.type(SqlTypeName.BIGINT);
    }
    if (TermBuilder.category(number) == TypeCategory.FLOAT) {
      return terms.type(number.getType().getSqlTypeName());
    }
    return terms.has(Switch.LOOSE_TYPES)
        ? terms.type(SqlTypeName.DOUBLE)
        : terms
            .types()
            .createSqlType(SqlTypeName.DECIMAL, LockstepTypeFactory.DECIMAL_DIGITS, TEXT_SCALE);
  }

  /** Reads text with the digits of the timestamp beside it, unless that would change its value. */
  private static RexNode timeFromText(TermBuilder terms, RexNode timestamp, RexNode text) {
    String written = TermBuilder.textOf(text);
    int digits = TermBuilder.digits(timestamp);
    if (written != null
        && written.length() > DATE_LENGTH
        && WHOLE_NUMBER.matcher(written).matches()) {
      RexNode ticks = terms.builder().makeExactLiteral(new BigDecimal(written.strip()));
      return terms.cast(ticks, terms.timestampType(terms.tickDigits(timestamp)));
    }
    if (written != null && OpenEnds.named(written) == null) {
      int needed = CastOperators.digitsOf(written);
      digits = YEAR_IN_NANOS.matcher(written).matches() ? Math.max(digits, needed) : needed;
    }
    return terms.cast(text, terms.timestampType(digits));
  }
}
