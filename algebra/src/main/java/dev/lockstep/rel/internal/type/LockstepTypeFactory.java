package dev.lockstep.rel.internal.type;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeMappingRule;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Makes types with Unicode text, timestamps down to the nanosecond and decimals of 38 digits. */
public final class LockstepTypeFactory extends JavaTypeFactoryImpl {
  public static final int DECIMAL_DIGITS = 38;

  /** Enough for any BIGINT. */
  private static final int WHOLE_DIGITS_KEPT = 19;

  private final int timeDigits;

  /** Creates a factory in which a plain TIMESTAMP has the given fraction digits. */
  public LockstepTypeFactory(int timeDigits) {
    super(new LockstepTypeSystem(timeDigits));
    this.timeDigits = timeDigits;
  }

  /** Returns the digits, 3, 6 or 9, with which a TIMESTAMP of some precision is stored. */
  public static int storedDigits(int precision) {
    return precision <= 3 ? 3 : precision <= 6 ? 6 : 9;
  }

  @Override
  public Charset getDefaultCharset() {
    return StandardCharsets.UTF_8;
  }

  /**
   * Spells out a plain TIMESTAMP's digits. Calcite interns types across factories by their text, so
   * one that left them to the type system would take them from whichever factory came first.
   */
  @Override
  public RelDataType createSqlType(SqlTypeName name) {
    return switch (name) {
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ ->
          createSqlType(name, timeDigits);
      case DECIMAL -> createSqlType(name, DECIMAL_DIGITS, LockstepTypeSystem.PLAIN_DECIMAL_SCALE);
      default -> super.createSqlType(name);
    };
  }

  /**
   * Where 38 digits cannot hold both the longest whole part and the longest fraction, Calcite gives
   * up the fraction. That rounds silently, and every sum has 38 digits, so the fraction stays.
   */
  @Override
  public @Nullable RelDataType leastRestrictive(List<RelDataType> types, SqlTypeMappingRule rule) {
    RelDataType common = super.leastRestrictive(types, rule);
    if (common == null || common.getSqlTypeName() != SqlTypeName.DECIMAL) {
      return common;
    }
    int longest =
        types.stream()
            .filter(SqlTypeUtil::isDecimal)
            .mapToInt(RelDataType::getScale)
            .max()
            .orElse(0);
    int scale = Math.min(longest, DECIMAL_DIGITS - WHOLE_DIGITS_KEPT);
    return scale <= common.getScale()
        ? common
        : createTypeWithNullability(
            createSqlType(SqlTypeName.DECIMAL, DECIMAL_DIGITS, scale), common.isNullable());
  }

  /** Every timestamp is an instant shown in the connection's zone, so one type serves for all. */
  @Override
  public RelDataType createSqlType(SqlTypeName name, int precision) {
    return switch (name) {
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ ->
          super.createSqlType(SqlTypeName.TIMESTAMP, precision < 0 ? timeDigits : precision);
      default -> super.createSqlType(name, precision);
    };
  }
}
