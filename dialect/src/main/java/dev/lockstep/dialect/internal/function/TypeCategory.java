package dev.lockstep.dialect.internal.function;

import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.type.SqlTypeName;

/** The groups of types that behave alike in casts, comparisons and arithmetic. */
enum TypeCategory {
  /** A bare NULL, or a parameter whose type is not yet known. */
  UNTYPED,
  BOOLEAN,
  INTEGER,
  DECIMAL,
  FLOAT,
  TEXT,
  BINARY,
  DATE,
  TIME,
  TIMESTAMP,
  DURATION,
  MONTHS,
  OTHER;

  static TypeCategory of(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    return switch (name) {
      case NULL, UNKNOWN -> UNTYPED;
      case BOOLEAN -> BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT, UTINYINT, USMALLINT, UINTEGER -> INTEGER;
      case DECIMAL, UBIGINT -> DECIMAL;
      case REAL, FLOAT, DOUBLE -> FLOAT;
      case CHAR, VARCHAR -> TEXT;
      case BINARY, VARBINARY -> BINARY;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ -> TIMESTAMP;
      case INTERVAL_YEAR, INTERVAL_YEAR_MONTH, INTERVAL_MONTH -> MONTHS;
      default -> SqlTypeName.DAY_INTERVAL_TYPES.contains(name) ? DURATION : OTHER;
    };
  }

  boolean isNumber() {
    return this == INTEGER || this == DECIMAL || this == FLOAT;
  }

  boolean isInterval() {
    return this == DURATION || this == MONTHS;
  }

  boolean isOnCalendar() {
    return this == DATE || this == TIMESTAMP;
  }
}
