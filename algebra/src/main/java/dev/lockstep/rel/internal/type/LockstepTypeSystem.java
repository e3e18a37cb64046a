package dev.lockstep.rel.internal.type;

import static java.util.Objects.requireNonNull;

import java.math.RoundingMode;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.DelegatingTypeSystem;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelDataTypeSystemImpl;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** The limits of types, and result types in which sums do not overflow nor averages truncate. */
final class LockstepTypeSystem extends RelDataTypeSystemImpl {
  /** The fraction digits of a DECIMAL written without any, as in {@code CAST(x AS DECIMAL)}. */
  static final int PLAIN_DECIMAL_SCALE = 9;

  private static final int INTERVAL_LEADING_DIGITS = 10;

  private final int timeDigits;

  LockstepTypeSystem(int timeDigits) {
    this.timeDigits = timeDigits;
  }

  /** Returns another type system with this one's digits for times and intervals. */
  RelDataTypeSystem forTimesIn(RelDataTypeSystem other) {
    return new DelegatingTypeSystem(other) {
      @Override
      public int getMaxPrecision(SqlTypeName name) {
        return governing(name).getMaxPrecision(name);
      }

      @Override
      public int getDefaultPrecision(SqlTypeName name) {
        return governing(name).getDefaultPrecision(name);
      }

      private RelDataTypeSystem governing(SqlTypeName name) {
        return SqlTypeName.DATETIME_TYPES.contains(name)
                || SqlTypeName.INTERVAL_TYPES.contains(name)
            ? LockstepTypeSystem.this
            : other;
      }
    };
  }

  @Override
  public int getMaxPrecision(SqlTypeName name) {
    return switch (name) {
      case TIME, TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ -> 9;
      case DECIMAL -> LockstepTypeFactory.DECIMAL_DIGITS;
      case CHAR, VARCHAR, BINARY, VARBINARY -> Integer.MAX_VALUE;
      default -> super.getMaxPrecision(name);
    };
  }

  @Override
  public int getMaxScale(SqlTypeName name) {
    return name == SqlTypeName.DECIMAL
        ? LockstepTypeFactory.DECIMAL_DIGITS
        : super.getMaxScale(name);
  }

  @Override
  public int getDefaultPrecision(SqlTypeName name) {
    if (SqlTypeName.INTERVAL_TYPES.contains(name)) {
      return INTERVAL_LEADING_DIGITS;
    }
    return name == SqlTypeName.TIMESTAMP ? timeDigits : super.getDefaultPrecision(name);
  }

  @Override
  public RoundingMode roundingMode() {
    return RoundingMode.HALF_UP;
  }

  /** Keeps CASE and UNION from padding the shorter of two strings with spaces. */
  @Override
  public boolean shouldConvertRaggedUnionTypesToVarying() {
    return true;
  }

  @Override
  public RelDataType deriveSumType(RelDataTypeFactory factory, RelDataType argument) {
    RelDataType sum;
    if (SqlTypeUtil.isDecimal(argument)) {
      sum =
          factory.createSqlType(
              SqlTypeName.DECIMAL, LockstepTypeFactory.DECIMAL_DIGITS, argument.getScale());
    } else if (SqlTypeUtil.isExactNumeric(argument)) {
      sum = factory.createSqlType(SqlTypeName.BIGINT);
    } else if (SqlTypeUtil.isApproximateNumeric(argument)) {
      sum = factory.createSqlType(SqlTypeName.DOUBLE);
    } else {
      return argument;
    }
    return factory.createTypeWithNullability(sum, argument.isNullable());
  }

  @Override
  public RelDataType deriveAvgAggType(RelDataTypeFactory factory, RelDataType argument) {
    if (SqlTypeName.DAY_INTERVAL_TYPES.contains(argument.getSqlTypeName())) {
      // A mean is no whole number of days or milliseconds, and does not follow the calendar.
      int digits =
          requireNonNull(argument.getIntervalQualifier())
              .getFractionalSecondPrecisionPreservingDefault();
      SqlIntervalQualifier seconds =
          new SqlIntervalQualifier(
              TimeUnit.SECOND,
              RelDataType.PRECISION_NOT_SPECIFIED,
              null,
              Math.max(digits, timeDigits),
              SqlParserPos.ZERO);
      return factory.createTypeWithNullability(
          factory.createSqlIntervalType(seconds), argument.isNullable());
    }
    return SqlTypeUtil.isNumeric(argument)
        ? factory.createTypeWithNullability(
            factory.createSqlType(SqlTypeName.DOUBLE), argument.isNullable())
        : argument;
  }

  @Override
  public RelDataType deriveCovarType(
      RelDataTypeFactory factory, RelDataType first, RelDataType second) {
    // Even a group with rows may have too few pairs.
    return factory.createTypeWithNullability(deriveAvgAggType(factory, first), true);
  }
}
