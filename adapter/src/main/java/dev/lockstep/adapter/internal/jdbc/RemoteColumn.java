package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * A column of another database, and how its values become Lockstep's. A type without a counterpart
 * is read as text.
 *
 * @param quoted the name as the database's SQL writes it
 * @param zoned whether a TIMESTAMP is an instant, rather than what a clock shows
 * @param takesKeys whether the database can compare the column with Lockstep's values
 */
record RemoteColumn(
    String name, String quoted, Type type, boolean nullable, boolean zoned, boolean takesKeys) {
  private static final int UNSIGNED_LONG_DIGITS = 20;

  static RemoteColumn of(ResultSetMetaData metadata, int index, String quoted) throws SQLException {
    String typeName = String.valueOf(metadata.getColumnTypeName(index)).toLowerCase(Locale.ROOT);
    Type type = typeOf(metadata, index, typeName);
    // PostgreSQL's driver reports timestamptz as TIMESTAMP, and enums as VARCHAR.
    boolean zoned =
        metadata.getColumnType(index) == Types.TIMESTAMP_WITH_TIMEZONE || typeName.endsWith("tz");
    boolean takesKeys =
        switch (type.kind()) {
          case TINYINT, SMALLINT, INTEGER, BIGINT -> true;
          case TEXT -> typeName.matches("n?varchar2?|character varying|text|string");
          default -> false;
        };
    boolean nullable = metadata.isNullable(index) != ResultSetMetaData.columnNoNulls;
    return new RemoteColumn(
        metadata.getColumnLabel(index), quoted, type, nullable, zoned, takesKeys);
  }

  private static Type typeOf(ResultSetMetaData metadata, int index, String typeName)
      throws SQLException {
    int precision = metadata.getPrecision(index);
    int scale = metadata.getScale(index);
    boolean signed = metadata.isSigned(index);
    return switch (metadata.getColumnType(index)) {
      case Types.BOOLEAN -> Type.BOOLEAN;
      case Types.BIT -> precision <= 1 ? Type.BOOLEAN : Type.TEXT;
      case Types.TINYINT -> signed ? Type.TINYINT : Type.SMALLINT;
      case Types.SMALLINT -> signed ? Type.SMALLINT : Type.INTEGER;
      case Types.INTEGER -> signed ? Type.INTEGER : Type.BIGINT;
      case Types.BIGINT -> signed ? Type.BIGINT : Type.decimal(UNSIGNED_LONG_DIGITS, 0);
      case Types.REAL -> Type.REAL;
      case Types.FLOAT, Types.DOUBLE -> Type.DOUBLE;
      case Types.DECIMAL, Types.NUMERIC ->
          precision > 0
                  && precision <= LockstepTypeFactory.DECIMAL_DIGITS
                  && scale >= 0
                  && scale <= precision
                  && !typeName.equals("decfloat")
              ? Type.decimal(precision, scale)
              : Type.DOUBLE;
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB ->
          typeName.equals("uuid") ? Type.TEXT : Type.BINARY;
      case Types.DATE -> Type.DATE;
      case Types.TIME -> typeName.endsWith("tz") ? Type.TEXT : Type.TIME;
      // Some drivers report no digits for a timestamp that has them.
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE ->
          Type.timestamp(scale <= 0 ? 6 : LockstepTypeFactory.storedDigits(scale));
      default -> Type.TEXT;
    };
  }

  /** Copies the current row's value. */
  void read(ResultSet rows, int index, ZoneId zone, VectorBuilder target) throws SQLException {
    switch (type.kind()) {
      case BOOLEAN -> addLong(rows.getBoolean(index) ? 1 : 0, rows, target);
      case TINYINT, SMALLINT, INTEGER, BIGINT -> addLong(rows.getLong(index), rows, target);
      case REAL, DOUBLE -> {
        double value = type.equals(Type.REAL) ? rows.getFloat(index) : rows.getDouble(index);
        if (rows.wasNull()) {
          target.addNull();
        } else {
          target.addDouble(value);
        }
      }
      default -> target.add(readObject(rows, index, zone));
    }
  }

  private static void addLong(long value, ResultSet rows, VectorBuilder target)
      throws SQLException {
    if (rows.wasNull()) {
      target.addNull();
    } else {
      target.addLong(value);
    }
  }

  private @Nullable Object readObject(ResultSet rows, int index, ZoneId zone) throws SQLException {
    Object value =
        switch (type.kind()) {
          case DECIMAL -> rows.getBigDecimal(index);
          case BINARY -> rows.getBytes(index);
          case DATE -> rows.getObject(index, LocalDate.class);
          case TIME -> rows.getObject(index, LocalTime.class);
          case TIMESTAMP ->
              zoned
                  ? rows.getObject(index, OffsetDateTime.class)
                  : rows.getObject(index, LocalDateTime.class);
          default -> rows.getString(index);
        };
    if (value instanceof OffsetDateTime time) {
      return Timestamps.fromInstant(time.toInstant(), type.precision());
    }
    if (value instanceof LocalDateTime time) {
      return Timestamps.fromLocal(time, type.precision(), zone);
    }
    if (value instanceof LocalDate date) {
      return date.toEpochDay();
    }
    if (value instanceof LocalTime time) {
      return time.toNanoOfDay();
    }
    return value instanceof BigDecimal number
        ? number.setScale(type.scale(), RoundingMode.HALF_UP)
        : value;
  }
}
