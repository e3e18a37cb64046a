package dev.lockstep.dialect.internal.statement;

import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.TimeKind;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlTypeNameSpec;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;

/**
 * The standard type that a type name stands for.
 *
 * @param precision the length or digits, or -1 if none is given; a TIMESTAMP then has those of its
 *     database
 * @param scale the fraction digits of a DECIMAL, else 0
 * @param unsignedBits as in {@link ColumnRules}
 */
public record DeclaredType(
    SqlTypeName name, int precision, int scale, int unsignedBits, TimeKind timeKind) {
  DeclaredType(SqlTypeName name, int precision, int scale, int unsignedBits) {
    this(name, precision, scale, unsignedBits, TimeKind.UNKNOWN);
  }

  DeclaredType meaning(TimeKind kind) {
    return new DeclaredType(name, precision, scale, unsignedBits, kind);
  }

  static DeclaredType of(SqlTypeName name) {
    return of(name, RelDataType.PRECISION_NOT_SPECIFIED);
  }

  static DeclaredType of(SqlTypeName name, int precision) {
    return new DeclaredType(name, precision, 0, 0);
  }

  /** Returns the type of a column. A column's text may have any length, whatever was declared. */
  public RelDataType resolve(RelDataTypeFactory factory) {
    if (name == SqlTypeName.INTERVAL_DAY_SECOND) {
      return factory.createSqlIntervalType(
          new SqlIntervalQualifier(TimeUnit.DAY, TimeUnit.SECOND, SqlParserPos.ZERO));
    }
    if (name == SqlTypeName.DECIMAL) {
      return factory.createSqlType(name, precision, scale);
    }
    return name == SqlTypeName.TIMESTAMP && precision >= 0
        ? factory.createSqlType(name, precision)
        : factory.createSqlType(name);
  }

  SqlTypeNameSpec toSpec(SqlParserPos position) {
    return name == SqlTypeName.DECIMAL
        ? new SqlBasicTypeNameSpec(name, precision, scale, position)
        : new SqlBasicTypeNameSpec(
            timeKind == TimeKind.ZONED ? SqlTypeName.TIMESTAMP_TZ : name, precision, position);
  }
}
