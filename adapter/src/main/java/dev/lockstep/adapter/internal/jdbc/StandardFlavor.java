package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.sql.Types;
import java.util.regex.Pattern;

/** A database that is taken at its driver's word. */
record StandardFlavor() implements DatabaseFlavor {
  static final Type UNSIGNED_LONG = Type.decimal(20, 0);

  private static final Pattern VARYING_TEXT =
      Pattern.compile("n?varchar2?|character varying|text|string");

  static RemoteColumn describe(ReportedColumn column) {
    String name = column.typeName();
    boolean signed = column.signed();
    return switch (column.jdbcType()) {
      case Types.BOOLEAN -> column.readAs(Type.BOOLEAN);
      case Types.BIT -> column.readAs(column.precision() <= 1 ? Type.BOOLEAN : Type.TEXT);
      case Types.TINYINT -> column.readAs(signed ? Type.TINYINT : Type.SMALLINT);
      case Types.SMALLINT -> column.readAs(signed ? Type.SMALLINT : Type.INTEGER);
      case Types.INTEGER -> column.readAs(signed ? Type.INTEGER : Type.BIGINT);
      case Types.BIGINT -> column.readAs(signed ? Type.BIGINT : UNSIGNED_LONG);
      case Types.REAL -> column.readAs(Type.REAL);
      case Types.FLOAT, Types.DOUBLE -> column.readAs(Type.DOUBLE);
      case Types.DECIMAL, Types.NUMERIC -> column.readAs(decimal(column));
      case Types.BINARY, Types.VARBINARY, Types.LONGVARBINARY, Types.BLOB ->
          column.readAs(name.equals("uuid") ? Type.TEXT : Type.BINARY);
      case Types.CHAR, Types.NCHAR -> column.readAs(Type.TEXT, StandardDecoder.PADDED_TEXT);
      case Types.DATE -> column.readAs(Type.DATE);
      case Types.TIME -> column.readAs(name.endsWith("tz") ? Type.TEXT : Type.TIME);
      case Types.TIMESTAMP, Types.TIMESTAMP_WITH_TIMEZONE -> timestamp(column);
      // Drivers also call enums VARCHAR, and those refuse a value that they do not have.
      default -> column.readAs(Type.TEXT).takingKeys(VARYING_TEXT.matcher(name).matches());
    };
  }

  /** Returns a column's DECIMAL type, or DOUBLE if it has none that Lockstep can hold. */
  static Type decimal(ReportedColumn column) {
    int precision = column.precision();
    int scale = column.scale();
    return precision > 0
            && precision <= LockstepTypeFactory.DECIMAL_DIGITS
            && scale >= 0
            && scale <= precision
            && !column.typeName().equals("decfloat")
        ? Type.decimal(precision, scale)
        : Type.DOUBLE;
  }

  /** Some drivers report no digits for a timestamp that has them. */
  static Type timestampType(ReportedColumn column) {
    return Type.timestamp(
        column.scale() <= 0 ? 6 : LockstepTypeFactory.storedDigits(column.scale()));
  }

  private static RemoteColumn timestamp(ReportedColumn column) {
    // PostgreSQL's driver, and those made from it, report timestamptz as TIMESTAMP.
    boolean zoned =
        column.jdbcType() == Types.TIMESTAMP_WITH_TIMEZONE || column.typeName().endsWith("tz");
    return column.readAs(
        timestampType(column), zoned ? StandardTimestamps.INSTANT : StandardTimestamps.WALL_CLOCK);
  }
}
