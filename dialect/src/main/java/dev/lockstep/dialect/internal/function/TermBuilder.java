package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/**
 * Builds the row expressions for one place in a statement. Unlike {@link RexBuilder} it never
 * computes with a literal time, which would lose its digits and zone.
 */
class TermBuilder {
  private final RexBuilder builder;
  private final Language language;
  private final SqlParserPos position;

  TermBuilder(RexBuilder builder, Language language, SqlParserPos position) {
    this.builder = builder;
    this.language = language;
    this.position = position;
  }

  static TypeCategory category(RexNode term) {
    return TypeCategory.of(term.getType());
  }

  /** Returns the digits with which a timestamp is stored. */
  static int digits(RexNode timestamp) {
    return LockstepTypeFactory.storedDigits(timestamp.getType().getPrecision());
  }

  static @Nullable String textOf(RexNode term) {
    return term instanceof RexLiteral literal && category(term) == TypeCategory.TEXT
        ? literal.getValueAs(String.class)
        : null;
  }

  /** Returns the value of a literal number, or the milliseconds or months of an interval. */
  static @Nullable BigDecimal numberOf(RexNode term) {
    if (!(term instanceof RexLiteral literal)) {
      return null;
    }
    Object value = literal.getValue();
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number);
    }
    return value instanceof BigDecimal number ? number : null;
  }

  final RexBuilder builder() {
    return builder;
  }

  final Language language() {
    return language;
  }

  final boolean has(Switch option) {
    return language.has(option);
  }

  final StatementException error(String cause) {
    return new StatementException(position, cause);
  }

  final RelDataTypeFactory types() {
    return builder.getTypeFactory();
  }

  final RelDataType type(SqlTypeName name) {
    return types().createSqlType(name);
  }

  final RelDataType timestampType(int digits) {
    return types().createSqlType(SqlTypeName.TIMESTAMP, digits);
  }

  final RelDataType nullable(RelDataType type) {
    return types().createTypeWithNullability(type, true);
  }

  /** Returns the type of the difference of two timestamps. */
  final RelDataType durationType(int digits) {
    return types().createSqlIntervalType(qualifier(TimeUnit.SECOND, digits));
  }

  /** Returns the digits in which a number beside a timestamp counts. */
  final int tickDigits(RexNode timestamp) {
    return has(Switch.NUMBERS_ARE_COLUMN_TICKS) ? digits(timestamp) : language.timeDigits();
  }

  /** Returns a call that admits NULL if its type or any operand does. */
  final RexNode apply(RelDataType type, SqlOperator operator, List<RexNode> operands) {
    boolean admitsNull =
        type.isNullable() || operands.stream().anyMatch(term -> term.getType().isNullable());
    return applyExactly(types().createTypeWithNullability(type, admitsNull), operator, operands);
  }

  final RexNode apply(RelDataType type, SqlOperator operator, RexNode... operands) {
    return apply(type, operator, List.of(operands));
  }

  final RexNode applyExactly(RelDataType type, SqlOperator operator, List<RexNode> operands) {
    return builder.makeCall(position, type, operator, operands);
  }

  final RexNode predicate(SqlOperator operator, RexNode... operands) {
    return apply(type(SqlTypeName.BOOLEAN), operator, operands);
  }

  /** Returns a predicate that is never NULL. */
  final RexNode test(SqlOperator operator, RexNode... operands) {
    return applyExactly(type(SqlTypeName.BOOLEAN), operator, List.of(operands));
  }

  /** Returns a cast that fails on a bad value, or the term itself if it has the type. */
  final RexNode cast(RexNode term, RelDataType type) {
    RelDataType target = types().createTypeWithNullability(type, term.getType().isNullable());
    if (RexLiteral.isNullLiteral(term) || category(term) == TypeCategory.UNTYPED) {
      return term instanceof RexLiteral
          ? nullOf(type)
          : apply(nullable(type), SqlStdOperatorTable.CAST, term);
    }
    if (target.equals(term.getType())) {
      return term;
    }
    if (category(term) == TypeCategory.BOOLEAN
        && term instanceof RexLiteral
        && TypeCategory.of(type).isNumber()) {
      // Calcite reads a literal under a cast as a number when it looks at a product.
      return cast(integer(term.isAlwaysTrue() ? 1 : 0), type);
    }
    BigDecimal number = category(term).isNumber() ? numberOf(term) : null;
    if (number != null && type.getSqlTypeName() == SqlTypeName.DOUBLE) {
      return builder.makeApproxLiteral(number.doubleValue(), target);
    }
    return apply(target, SqlStdOperatorTable.CAST, term);
  }

  final RexNode cast(RexNode term, SqlTypeName name) {
    return cast(term, type(name));
  }

  final RexNode nullOf(RelDataType type) {
    return builder.makeNullLiteral(nullable(type));
  }

  final RexNode text(String value) {
    return builder.makeLiteral(value);
  }

  final RexNode integer(long value) {
    return builder.makeExactLiteral(BigDecimal.valueOf(value));
  }

  /** Returns a literal of a fixed length. */
  final RexNode nanos(BigDecimal count) {
    BigDecimal millis = count.movePointLeft(6).stripTrailingZeros();
    int digits = millis.scale() <= 0 ? RelDataType.PRECISION_NOT_SPECIFIED : millis.scale() + 3;
    return builder.makeIntervalLiteral(
        millis.setScale(Math.max(0, millis.scale())), qualifier(TimeUnit.SECOND, digits));
  }

  /** Returns a literal of some ticks of a timestamp. */
  final RexNode ticks(BigDecimal count, int digits) {
    return nanos(count.movePointRight(9 - digits));
  }

  /** Returns a literal of some units; those from a day upwards follow the calendar. */
  final RexNode interval(long count, TimeUnit unit) {
    BigDecimal amount = unit.multiplier.multiply(BigDecimal.valueOf(count));
    if (unit.yearMonth || unit == TimeUnit.DAY || unit == TimeUnit.WEEK) {
      TimeUnit base = unit.yearMonth ? TimeUnit.MONTH : TimeUnit.DAY;
      return builder.makeIntervalLiteral(
          amount, qualifier(base, RelDataType.PRECISION_NOT_SPECIFIED));
    }
    return nanos(amount.movePointRight(6));
  }

  private static SqlIntervalQualifier qualifier(TimeUnit unit, int digits) {
    return new SqlIntervalQualifier(
        unit, RelDataType.PRECISION_NOT_SPECIFIED, null, digits, SqlParserPos.ZERO);
  }
}
