package dev.lockstep.jdbc.internal.driver;

import java.io.InputStream;
import java.io.Reader;
import java.math.BigDecimal;
import java.net.URL;
import java.sql.Array;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.Date;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.Ref;
import java.sql.RowId;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Time;
import java.sql.Timestamp;
import java.util.Calendar;
import org.jspecify.annotations.Nullable;

/**
 * Answers every setter with {@link #setObject(int, Object)}: the statement converts a value to the
 * type that it needs, so the SQL type that a caller names adds nothing.
 */
interface ParameterSetters extends PreparedStatement {
  private static SQLException unsupported() {
    return SqlExceptions.unsupported("A stream, array or large object as a parameter");
  }

  @Override
  void setObject(int parameter, @Nullable Object value) throws SQLException;

  @Override
  default void setNull(int parameter, int sqlType) throws SQLException {
    setObject(parameter, null);
  }

  @Override
  default void setBoolean(int parameter, boolean value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setByte(int parameter, byte value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setShort(int parameter, short value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setInt(int parameter, int value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setLong(int parameter, long value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setFloat(int parameter, float value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setDouble(int parameter, double value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setBigDecimal(int parameter, @Nullable BigDecimal value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setString(int parameter, @Nullable String value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setBytes(int parameter, byte @Nullable [] value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setDate(int parameter, @Nullable Date value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setTime(int parameter, @Nullable Time value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setTimestamp(int parameter, @Nullable Timestamp value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setAsciiStream(int parameter, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Deprecated
  @Override
  default void setUnicodeStream(int parameter, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBinaryStream(int parameter, InputStream value, int length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setObject(int parameter, @Nullable Object value, int sqlType) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setCharacterStream(int parameter, Reader value, int length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setRef(int parameter, Ref value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBlob(int parameter, Blob value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setClob(int parameter, Clob value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setArray(int parameter, Array value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setDate(int parameter, @Nullable Date value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(
        parameter, value == null ? null : JavaValues.wallClock(value, calendar).toLocalDate());
  }

  @Override
  default void setTime(int parameter, @Nullable Time value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(
        parameter, value == null ? null : JavaValues.wallClock(value, calendar).toLocalTime());
  }

  @Override
  default void setTimestamp(int parameter, @Nullable Timestamp value, @Nullable Calendar calendar)
      throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setNull(int parameter, int sqlType, String typeName) throws SQLException {
    setObject(parameter, null);
  }

  @Override
  default void setURL(int parameter, URL value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setRowId(int parameter, RowId value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setNString(int parameter, @Nullable String value) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setNCharacterStream(int parameter, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setNClob(int parameter, NClob value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setClob(int parameter, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBlob(int parameter, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setNClob(int parameter, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setSQLXML(int parameter, SQLXML value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setObject(int parameter, @Nullable Object value, int sqlType, int scale)
      throws SQLException {
    setObject(parameter, value);
  }

  @Override
  default void setAsciiStream(int parameter, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBinaryStream(int parameter, InputStream value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setCharacterStream(int parameter, Reader value, long length) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setAsciiStream(int parameter, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBinaryStream(int parameter, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setCharacterStream(int parameter, Reader value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setNCharacterStream(int parameter, Reader value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setClob(int parameter, Reader value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setBlob(int parameter, InputStream value) throws SQLException {
    throw unsupported();
  }

  @Override
  default void setNClob(int parameter, Reader value) throws SQLException {
    throw unsupported();
  }
}
