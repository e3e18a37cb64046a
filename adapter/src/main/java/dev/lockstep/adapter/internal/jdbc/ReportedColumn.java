package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.util.Locale;

/**
 * What a driver says of a column.
 *
 * @param quoted the name as the database's SQL writes it
 * @param typeName the database's name for the type, in lower case
 * @param jdbcType a constant of {@link java.sql.Types}
 */
record ReportedColumn(
    String name,
    String quoted,
    String typeName,
    int jdbcType,
    int precision,
    int scale,
    boolean signed,
    boolean nullable) {

  static ReportedColumn of(ResultSetMetaData metadata, int index, String quoted)
      throws SQLException {
    return new ReportedColumn(
        metadata.getColumnLabel(index),
        quoted,
        String.valueOf(metadata.getColumnTypeName(index)).toLowerCase(Locale.ROOT),
        metadata.getColumnType(index),
        metadata.getPrecision(index),
        metadata.getScale(index),
        metadata.isSigned(index),
        metadata.isNullable(index) != ResultSetMetaData.columnNoNulls);
  }

  /** Returns this column as one that JDBC's usual getter for a type can read. */
  RemoteColumn readAs(Type type) {
    return readAs(type, StandardDecoder.of(type));
  }

  RemoteColumn readAs(Type type, ResultColumnDecoder decoder) {
    boolean isInteger =
        switch (type.kind()) {
          case TINYINT, SMALLINT, INTEGER, BIGINT -> true;
          default -> false;
        };
    return new RemoteColumn(this, quoted, type, decoder, isInteger);
  }
}
