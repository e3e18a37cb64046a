package dev.lockstep.rel.internal.type;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import org.apache.calcite.jdbc.JavaTypeFactoryImpl;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeName;

/** Makes types with Unicode text, timestamps down to the nanosecond and decimals of 38 digits. */
public final class LockstepTypeFactory extends JavaTypeFactoryImpl {
  public static final int DECIMAL_DIGITS = 38;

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
