package dev.lockstep.jdbc.internal.driver;

import java.sql.Array;
import java.sql.Blob;
import java.sql.CallableStatement;
import java.sql.Clob;
import java.sql.Connection;
import java.sql.NClob;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLXML;
import java.sql.Savepoint;
import java.sql.Statement;
import java.sql.Struct;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/**
 * The methods of a connection that need no state: shorthands, settings that mean nothing to an
 * engine in the same process, and features that it lacks.
 */
interface ConnectionDefaults extends Connection, PlainWrapper {
  @Override
  default Statement createStatement(int type, int concurrency, int holdability)
      throws SQLException {
    return createStatement(type, concurrency);
  }

  @Override
  default PreparedStatement prepareStatement(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareStatement(sql, type, concurrency);
  }

  @Override
  default PreparedStatement prepareStatement(String sql, int generatedKeys) throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  default PreparedStatement prepareStatement(String sql, int[] keyColumns) throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  default PreparedStatement prepareStatement(String sql, String[] keyColumns) throws SQLException {
    return prepareStatement(sql);
  }

  @Override
  default String nativeSQL(String sql) {
    return sql;
  }

  @Override
  default boolean isValid(int timeoutSeconds) throws SQLException {
    SqlExceptions.checkNotNegative("timeout", timeoutSeconds);
    return !isClosed();
  }

  @Override
  default void abort(Executor executor) throws SQLException {
    close();
  }

  @Override
  default @Nullable String getCatalog() {
    return null;
  }

  @Override
  default void setCatalog(String catalog) {}

  @Override
  default int getTransactionIsolation() {
    return TRANSACTION_NONE;
  }

  @Override
  default void setTransactionIsolation(int level) {}

  @Override
  default int getHoldability() {
    return ResultSet.HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  default void setHoldability(int holdability) {}

  @Override
  default int getNetworkTimeout() {
    return 0;
  }

  @Override
  default void setNetworkTimeout(Executor executor, int milliseconds) {}

  @Override
  default Properties getClientInfo() {
    return new Properties();
  }

  @Override
  default @Nullable String getClientInfo(String name) {
    return null;
  }

  @Override
  default void setClientInfo(String name, String value) {}

  @Override
  default void setClientInfo(Properties properties) {}

  @Override
  default Map<String, Class<?>> getTypeMap() {
    return new HashMap<>();
  }

  @Override
  default void setTypeMap(Map<String, Class<?>> types) throws SQLException {
    throw SqlExceptions.unsupported("A type map");
  }

  @Override
  default CallableStatement prepareCall(String sql) throws SQLException {
    throw SqlExceptions.unsupported("Calling a stored procedure");
  }

  @Override
  default CallableStatement prepareCall(String sql, int type, int concurrency) throws SQLException {
    return prepareCall(sql);
  }

  @Override
  default CallableStatement prepareCall(String sql, int type, int concurrency, int holdability)
      throws SQLException {
    return prepareCall(sql);
  }

  @Override
  default Savepoint setSavepoint() throws SQLException {
    throw SqlExceptions.unsupported("A savepoint");
  }

  @Override
  default Savepoint setSavepoint(String name) throws SQLException {
    throw SqlExceptions.unsupported("A savepoint");
  }

  @Override
  default void rollback(Savepoint savepoint) throws SQLException {
    throw SqlExceptions.unsupported("A savepoint");
  }

  @Override
  default void releaseSavepoint(Savepoint savepoint) throws SQLException {
    throw SqlExceptions.unsupported("A savepoint");
  }

  @Override
  default Clob createClob() throws SQLException {
    throw SqlExceptions.unsupported("CLOB");
  }

  @Override
  default NClob createNClob() throws SQLException {
    throw SqlExceptions.unsupported("NCLOB");
  }

  @Override
  default Blob createBlob() throws SQLException {
    throw SqlExceptions.unsupported("BLOB");
  }

  @Override
  default SQLXML createSQLXML() throws SQLException {
    throw SqlExceptions.unsupported("XML");
  }

  @Override
  default Array createArrayOf(String typeName, Object[] elements) throws SQLException {
    throw SqlExceptions.unsupported("java.sql.Array");
  }

  @Override
  default Struct createStruct(String typeName, Object[] attributes) throws SQLException {
    throw SqlExceptions.unsupported("java.sql.Struct");
  }
}
