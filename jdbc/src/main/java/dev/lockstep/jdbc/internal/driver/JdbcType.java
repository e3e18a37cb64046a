package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Type;
import java.math.BigDecimal;
import java.sql.Date;
import java.sql.Time;
import java.sql.Timestamp;
import java.sql.Types;
import java.time.Duration;
import java.time.Period;

/**
 * How JDBC describes a type.
 *
 * @param code a constant of {@link Types}
 * @param javaClass the class of what {@code getObject} returns
 * @param precision the digits of a number or the characters of a time; 0 if there is no limit
 */
public record JdbcType(int code, String name, Class<?> javaClass, int precision, int scale) {
  private static final int WHOLE_SECONDS_LENGTH = "2024-01-01 00:00:00.".length();

  /** The width that tools should allow for values of any length. */
  private static final int UNLIMITED_WIDTH = 255;

  public static JdbcType of(Type type) {
    return switch (type.kind()) {
      case BOOLEAN -> new JdbcType(Types.BOOLEAN, "BOOLEAN", Boolean.class, 1, 0);
      case TINYINT -> new JdbcType(Types.TINYINT, "TINYINT", Integer.class, 3, 0);
      case SMALLINT -> new JdbcType(Types.SMALLINT, "SMALLINT", Integer.class, 5, 0);
      case INTEGER -> new JdbcType(Types.INTEGER, "INTEGER", Integer.class, 10, 0);
      case BIGINT -> new JdbcType(Types.BIGINT, "BIGINT", Long.class, 19, 0);
      case REAL -> new JdbcType(Types.REAL, "REAL", Float.class, 9, 0);
      case DOUBLE -> new JdbcType(Types.DOUBLE, "DOUBLE", Double.class, 17, 0);
      case DECIMAL ->
          new JdbcType(Types.DECIMAL, "DECIMAL", BigDecimal.class, type.precision(), type.scale());
      case TEXT -> new JdbcType(Types.VARCHAR, "VARCHAR", String.class, 0, 0);
      case BINARY -> new JdbcType(Types.VARBINARY, "VARBINARY", byte[].class, 0, 0);
      case DATE -> new JdbcType(Types.DATE, "DATE", Date.class, 10, 0);
      case TIME -> new JdbcType(Types.TIME, "TIME", Time.class, 18, 9);
      case TIMESTAMP ->
          new JdbcType(
              Types.TIMESTAMP,
              "TIMESTAMP",
              Timestamp.class,
              WHOLE_SECONDS_LENGTH + type.precision(),
              type.precision());
      case DURATION -> new JdbcType(Types.OTHER, "INTERVAL SECOND", Duration.class, 0, 0);
      case MONTHS -> new JdbcType(Types.OTHER, "INTERVAL MONTH", Period.class, 0, 0);
      case OTHER -> new JdbcType(Types.JAVA_OBJECT, "ANY", Object.class, 0, 0);
    };
  }

  public boolean isNumber() {
    return Number.class.isAssignableFrom(javaClass);
  }

  /** Returns the most characters that a value usually takes. */
  public int displaySize() {
    return switch (code) {
      case Types.BOOLEAN -> "false".length();
      case Types.REAL, Types.DOUBLE -> precision + "-.E-308".length();
      case Types.DECIMAL -> precision + "-0.".length();
      default -> precision == 0 ? UNLIMITED_WIDTH : precision + (isNumber() ? 1 : 0);
    };
  }
}
