package dev.lockstep.rel.internal.type;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeSystem;
import org.apache.calcite.rel.type.RelRecordType;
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
  private final Charset charset;
  private final Map<SqlTypeName, RelDataType> plainTypes = new ConcurrentHashMap<>();
  private final Map<RelDataType, RelDataType> nullableRows = new ConcurrentHashMap<>();
  private final Map<RelDataType, RelDataType> notNullRows = new ConcurrentHashMap<>();

  /** Creates a factory in which a plain TIMESTAMP has the given fraction digits. */
  public LockstepTypeFactory(int timeDigits) {
    this(timeDigits, RelDataTypeSystem.DEFAULT, StandardCharsets.UTF_8);
  }

  /** Creates a factory that follows a host's type system, if it has its own, but for times. */
  public LockstepTypeFactory(int timeDigits, RelDataTypeSystem host, Charset charset) {
    super(
        host.equals(RelDataTypeSystem.DEFAULT)
            ? new LockstepTypeSystem(timeDigits)
            : new LockstepTypeSystem(timeDigits).forTimesIn(host));
    this.timeDigits = timeDigits;
    this.charset = charset;
  }

  /** Returns the digits, 3, 6 or 9, with which a TIMESTAMP of some precision is stored. */
  public static int storedDigits(int precision) {
    return precision <= 3 ? 3 : precision <= 6 ? 6 : 9;
  }

  @Override
  public Charset getDefaultCharset() {
    return charset;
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
      default -> plainTypes.computeIfAbsent(name, super::createSqlType);
    };
  }

  /** Calcite's validator asks this of a table's row for each name, and would copy it each time. */
  @Override
  public RelDataType createTypeWithNullability(RelDataType type, boolean nullable) {
    if (!(type instanceof RelRecordType)) {
      return super.createTypeWithNullability(type, nullable);
    }
    Map<RelDataType, RelDataType> known = nullable ? nullableRows : notNullRows;
    RelDataType copy = known.get(type);
    if (copy == null) {
      copy = super.createTypeWithNullability(type, nullable);
      known.put(type, copy);
    }
    return copy;
  }

  /**
   * Returns the DECIMAL for values with up to so many whole digits and places. Where 38 digits
   * cannot hold both, the places stay, since every sum has 38 digits and rounding would be silent.
   */
  public static RelDataType commonDecimal(RelDataTypeFactory types, int whole, int places) {
    int scale = Math.min(places, DECIMAL_DIGITS - Math.min(whole, WHOLE_DIGITS_KEPT));
    return types.createSqlType(SqlTypeName.DECIMAL, Math.min(DECIMAL_DIGITS, whole + scale), scale);
  }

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
    RelDataType exact = commonDecimal(this, common.getPrecision() - common.getScale(), longest);
    return createTypeWithNullability(exact, common.isNullable());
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
