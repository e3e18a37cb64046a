package dev.lockstep.rel.internal.type;

import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.List;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;

/** Maps Calcite's types to the engine's and back. */
public final class Types {
  private Types() {}

  /** Returns the type that stores a SQL type's values. A bare NULL is stored as an INTEGER. */
  public static Type of(RelDataType type) {
    SqlTypeName name = type.getSqlTypeName();
    return switch (name) {
      case BOOLEAN -> Type.BOOLEAN;
      case TINYINT -> Type.TINYINT;
      case SMALLINT, UTINYINT -> Type.SMALLINT;
      case INTEGER, USMALLINT, NULL, UNKNOWN -> Type.INTEGER;
      case BIGINT, UINTEGER -> Type.BIGINT;
      case UBIGINT -> Type.decimal(20, 0);
      case REAL -> Type.REAL;
      case FLOAT, DOUBLE -> Type.DOUBLE;
      case DECIMAL ->
          type.getPrecision() > 0
              ? Type.decimal(type.getPrecision(), Math.max(0, type.getScale()))
              : Type.decimal(LockstepTypeFactory.DECIMAL_DIGITS, 0);
      case CHAR, VARCHAR -> Type.TEXT;
      case BINARY, VARBINARY -> Type.BINARY;
      case DATE -> Type.DATE;
      case TIME, TIME_WITH_LOCAL_TIME_ZONE -> Type.TIME;
      case TIMESTAMP, TIMESTAMP_WITH_LOCAL_TIME_ZONE, TIMESTAMP_TZ ->
          Type.timestamp(LockstepTypeFactory.storedDigits(type.getPrecision()));
      default -> {
        if (SqlTypeName.YEAR_INTERVAL_TYPES.contains(name)) {
          yield Type.MONTHS;
        }
        yield SqlTypeName.DAY_INTERVAL_TYPES.contains(name) ? Type.DURATION : Type.OTHER;
      }
    };
  }

  /** Returns the types of a row's fields. */
  public static List<Type> ofFields(RelDataType rowType) {
    return rowType.getFieldList().stream().map(field -> of(field.getType())).toList();
  }

  /** Returns the SQL type, which admits NULL, of an engine type. */
  public static RelDataType toSql(Type type, RelDataTypeFactory factory) {
    RelDataType sqlType =
        switch (type.kind()) {
          case BOOLEAN -> factory.createSqlType(SqlTypeName.BOOLEAN);
          case TINYINT -> factory.createSqlType(SqlTypeName.TINYINT);
          case SMALLINT -> factory.createSqlType(SqlTypeName.SMALLINT);
          case INTEGER -> factory.createSqlType(SqlTypeName.INTEGER);
          case BIGINT -> factory.createSqlType(SqlTypeName.BIGINT);
          case REAL -> factory.createSqlType(SqlTypeName.REAL);
          case DOUBLE -> factory.createSqlType(SqlTypeName.DOUBLE);
          case DECIMAL ->
              factory.createSqlType(SqlTypeName.DECIMAL, type.precision(), type.scale());
          case TEXT -> factory.createSqlType(SqlTypeName.VARCHAR);
          case BINARY -> factory.createSqlType(SqlTypeName.VARBINARY);
          case DATE -> factory.createSqlType(SqlTypeName.DATE);
          case TIME -> factory.createSqlType(SqlTypeName.TIME, 9);
          case TIMESTAMP -> factory.createSqlType(SqlTypeName.TIMESTAMP, type.precision());
          case DURATION ->
              factory.createSqlIntervalType(
                  new SqlIntervalQualifier(
                      TimeUnit.DAY,
                      RelDataType.PRECISION_NOT_SPECIFIED,
                      TimeUnit.SECOND,
                      9,
                      SqlParserPos.ZERO));
          case MONTHS ->
              factory.createSqlIntervalType(
                  new SqlIntervalQualifier(TimeUnit.MONTH, null, SqlParserPos.ZERO));
          case OTHER -> factory.createSqlType(SqlTypeName.ANY);
        };
    return factory.createTypeWithNullability(sqlType, true);
  }

  /** Returns the row type of some columns. */
  public static RelDataType toSql(List<Column> columns, RelDataTypeFactory factory) {
    RelDataTypeFactory.Builder row = factory.builder();
    for (Column column : columns) {
      row.add(column.name(), toSql(column.type(), factory));
    }
    return row.build();
  }

  /** Returns whether equal values of two types are stored so that they are the same key. */
  public static boolean storeAlike(RelDataType one, RelDataType other) {
    Type first = of(one);
    Type second = of(other);
    return first.equals(second)
        || (first.kind() == Type.Kind.DECIMAL && second.kind() == Type.Kind.DECIMAL)
        || (first.storage() == Type.Storage.DOUBLE && second.storage() == Type.Storage.DOUBLE)
        || (SqlTypeUtil.isIntType(one) && SqlTypeUtil.isIntType(other));
  }
}
