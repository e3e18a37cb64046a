package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Type;
import java.sql.ParameterMetaData;
import java.sql.SQLException;
import java.util.List;

/** Describes the parameters of a prepared statement. */
final class ParametersMetaData implements ParameterMetaData, PlainWrapper {
  private final List<Type> types;

  ParametersMetaData(List<Type> types) {
    this.types = types;
  }

  private JdbcType type(int parameter) throws SQLException {
    return JdbcType.of(types.get(SqlExceptions.index("parameter", parameter, types.size())));
  }

  @Override
  public int getParameterCount() {
    return types.size();
  }

  @Override
  public int getParameterType(int parameter) throws SQLException {
    return type(parameter).code();
  }

  @Override
  public String getParameterTypeName(int parameter) throws SQLException {
    return type(parameter).name();
  }

  @Override
  public String getParameterClassName(int parameter) throws SQLException {
    return type(parameter).javaClass().getName();
  }

  @Override
  public int getPrecision(int parameter) throws SQLException {
    return type(parameter).precision();
  }

  @Override
  public int getScale(int parameter) throws SQLException {
    return type(parameter).scale();
  }

  @Override
  public boolean isSigned(int parameter) throws SQLException {
    return type(parameter).isNumber();
  }

  @Override
  public int isNullable(int parameter) {
    return parameterNullable;
  }

  @Override
  public int getParameterMode(int parameter) {
    return parameterModeIn;
  }
}
