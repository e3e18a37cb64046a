package dev.lockstep.jdbc.internal.driver;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.session.internal.PreparedSql;
import dev.lockstep.session.internal.command.ParameterValue;
import java.sql.ParameterMetaData;
import java.sql.ResultSet;
import java.sql.ResultSetMetaData;
import java.sql.SQLException;
import java.sql.SQLType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Runs one planned statement with changing arguments. */
final class LockstepPreparedStatement extends LockstepStatement implements ParameterSetters {
  private final PreparedSql prepared;
  private final @Nullable ParameterValue[] arguments;
  private List<List<ParameterValue>> batch = new ArrayList<>();

  LockstepPreparedStatement(LockstepConnection connection, PreparedSql prepared) {
    super(connection);
    this.prepared = prepared;
    this.arguments = new ParameterValue[prepared.parameterTypes().size()];
  }

  @Override
  public void setObject(int parameter, @Nullable Object value) throws SQLException {
    checkOpen();
    int index = SqlExceptions.index("parameter", parameter, arguments.length);
    try {
      arguments[index] = JavaValues.toArgument(value, connection.zone());
    } catch (LockstepException e) {
      throw SqlExceptions.translate(e);
    }
  }

  @Override
  public void setObject(int parameter, @Nullable Object value, SQLType type) throws SQLException {
    setObject(parameter, value);
  }

  @Override
  public void clearParameters() {
    Arrays.fill(arguments, null);
  }

  private List<ParameterValue> arguments() throws SQLException {
    List<ParameterValue> given = new ArrayList<>(arguments.length);
    for (ParameterValue argument : arguments) {
      if (argument == null) {
        throw new SQLException("Parameter " + (given.size() + 1) + " has no value", "07001");
      }
      given.add(argument);
    }
    return given;
  }

  @Override
  public boolean execute() throws SQLException {
    return run(prepared, arguments(), begin());
  }

  @Override
  public ResultSet executeQuery() throws SQLException {
    return runQuery(prepared, arguments(), begin());
  }

  @Override
  public long executeLargeUpdate() throws SQLException {
    return runUpdate(prepared, arguments(), begin());
  }

  @Override
  public int executeUpdate() throws SQLException {
    return Ints.saturatedCast(executeLargeUpdate());
  }

  @Override
  public void addBatch() throws SQLException {
    checkOpen();
    batch.add(arguments());
  }

  @Override
  public void clearBatch() {
    batch = new ArrayList<>();
  }

  @Override
  public long[] executeLargeBatch() throws SQLException {
    Cancellation started = begin();
    List<List<ParameterValue>> rows = batch;
    clearBatch();
    try {
      checkGivesCount(prepared);
      long[] counts = SqlExceptions.call(() -> prepared.executeBatch(rows, started));
      connection.noteWrite();
      return counts;
    } catch (SQLException e) {
      throw batchFailure(e, new long[0]);
    }
  }

  @Override
  public @Nullable ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return prepared.columns().isEmpty() ? null : new ColumnsMetaData(prepared.columns());
  }

  @Override
  public ParameterMetaData getParameterMetaData() throws SQLException {
    checkOpen();
    return new ParametersMetaData(prepared.parameterTypes());
  }

  @Override
  PreparedSql prepare(String sql, Cancellation started) throws SQLException {
    throw takesNoText();
  }

  @Override
  public void addBatch(String sql) throws SQLException {
    throw takesNoText();
  }

  private static SQLException takesNoText() {
    return SqlExceptions.misuse("A prepared statement runs only the SQL that it was prepared with");
  }
}
