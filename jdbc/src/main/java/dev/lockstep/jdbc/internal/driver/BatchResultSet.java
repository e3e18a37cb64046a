package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.sql.ResultSetMetaData;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.sql.Statement;
import java.sql.Timestamp;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A result set whose usual getters read the arrays of the current batch and allocate nothing. */
final class BatchResultSet
    implements ConvertingResultSet,
        LabelledResultSet,
        ForwardOnlyResultSet,
        ReadOnlyResultSet,
        PlainWrapper {
  private static final Vector[] NO_ROW = {};

  private final @Nullable LockstepStatement statement;
  private final List<Column> columns;
  private final Type[] types;
  private final BatchReader reader;
  private final ZoneId zone;
  private final Map<String, Integer> columnsByLabel = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  /** The current batch; empty when not on a row, so that getters need one check only. */
  private Vector[] vectors = NO_ROW;

  private int size;
  private int row = -1;
  private long rowsBefore;
  private @Nullable Batch upcoming;
  private boolean wasNull;
  private int fetchSize;
  private volatile boolean closed;

  /** Reads the first batch, so that most failures come from executing and not from fetching. */
  BatchResultSet(
      @Nullable LockstepStatement statement, List<Column> columns, BatchReader reader, ZoneId zone)
      throws SQLException {
    this.statement = statement;
    this.columns = columns;
    this.types = new Type[columns.size()];
    for (int i = 0; i < types.length; i++) {
      types[i] = columns.get(i).type();
    }
    this.reader = reader;
    this.zone = zone;
    peek();
  }

  @Override
  public boolean next() throws SQLException {
    return ++row < size || nextBatch();
  }

  private boolean nextBatch() throws SQLException {
    rowsBefore += size;
    leaveRows();
    Batch batch = peek();
    if (batch == null) {
      return false;
    }
    upcoming = null;
    Vector[] next = new Vector[types.length];
    for (int i = 0; i < next.length; i++) {
      next[i] = batch.column(i);
    }
    vectors = next;
    size = batch.size();
    row = 0;
    return true;
  }

  private void leaveRows() {
    vectors = NO_ROW;
    size = 0;
    row = -1;
  }

  private @Nullable Batch peek() throws SQLException {
    checkOpen();
    if (upcoming == null) {
      try {
        upcoming = reader.next();
      } catch (LockstepException e) {
        throw SqlExceptions.translate(e);
      }
    }
    return upcoming;
  }

  /** Returns a column of the current batch, and notes whether it is NULL in the current row. */
  private Vector vector(int column) throws SQLException {
    Vector[] current = vectors;
    if (column < 1 || column > current.length) {
      checkOpen();
      SqlExceptions.index("column", column, types.length);
      throw new SQLException("The result is not on a row; call next() first", "24000");
    }
    Vector vector = current[column - 1];
    wasNull = vector.isNull(row);
    return vector;
  }

  /** Returns the ticks of a timestamp in its own unit, as a cast to BIGINT does. */
  @Override
  public long getLong(int column) throws SQLException {
    if (vector(column) instanceof LongVector longs) {
      return wasNull ? 0 : longs.values()[row];
    }
    Long value = getObject(column, Long.class);
    return value == null ? 0 : value;
  }

  @Override
  public int getInt(int column) throws SQLException {
    long value = getLong(column);
    if ((int) value != value) {
      throw new SQLDataException(value + " does not fit an int; use getLong", "22003");
    }
    return (int) value;
  }

  @Override
  public boolean getBoolean(int column) throws SQLException {
    if (vector(column) instanceof LongVector longs) {
      return !wasNull && longs.values()[row] != 0;
    }
    return Boolean.TRUE.equals(getObject(column, Boolean.class));
  }

  @Override
  public double getDouble(int column) throws SQLException {
    Vector vector = vector(column);
    if (vector instanceof DoubleVector doubles) {
      return wasNull ? 0 : doubles.values()[row];
    }
    if (vector instanceof LongVector longs) {
      return wasNull ? 0 : (double) longs.values()[row];
    }
    Double value = getObject(column, Double.class);
    return value == null ? 0 : value;
  }

  @Override
  public @Nullable String getString(int column) throws SQLException {
    Object value = vector(column).get(row);
    if (value == null || value instanceof String) {
      return (String) value;
    }
    return Values.format(value, types[column - 1], zone);
  }

  @Override
  public @Nullable Timestamp getTimestamp(int column) throws SQLException {
    if (vector(column) instanceof LongVector longs
        && !wasNull
        && types[column - 1].kind() == Type.Kind.TIMESTAMP) {
      return Timestamp.from(
          Timestamps.toInstant(longs.values()[row], types[column - 1].precision()));
    }
    return getObject(column, Timestamp.class);
  }

  @Override
  public <T> @Nullable T getObject(int column, Class<T> type) throws SQLException {
    Object value = vector(column).get(row);
    try {
      return value == null ? null : JavaValues.toJava(value, types[column - 1], type, zone);
    } catch (LockstepException e) {
      throw SqlExceptions.translate(e);
    }
  }

  @Override
  public boolean wasNull() {
    return wasNull;
  }

  @Override
  public int findColumn(String label) throws SQLException {
    checkOpen();
    if (columnsByLabel.isEmpty()) {
      for (int i = 0; i < types.length; i++) {
        columnsByLabel.putIfAbsent(columns.get(i).name(), i + 1);
      }
    }
    Integer column = label == null ? null : columnsByLabel.get(label);
    if (column == null) {
      List<String> labels = columns.stream().map(Column::name).toList();
      throw new SQLException("There is no column '" + label + "' among " + labels, "42703");
    }
    return column;
  }

  @Override
  public ResultSetMetaData getMetaData() throws SQLException {
    checkOpen();
    return new ColumnsMetaData(columns);
  }

  @Override
  public int getRow() throws SQLException {
    checkOpen();
    return size == 0 ? 0 : (int) Math.min(Integer.MAX_VALUE, rowsBefore + row + 1);
  }

  @Override
  public boolean isBeforeFirst() throws SQLException {
    return size == 0 && peek() != null;
  }

  @Override
  public boolean isFirst() throws SQLException {
    return getRow() == 1;
  }

  @Override
  public boolean isLast() throws SQLException {
    return getRow() > 0 && row == size - 1 && peek() == null;
  }

  @Override
  public boolean isAfterLast() throws SQLException {
    return getRow() == 0 && rowsBefore > 0;
  }

  @Override
  public void setFetchSize(int rows) throws SQLException {
    SqlExceptions.checkNotNegative("fetch size", rows);
    fetchSize = rows;
  }

  @Override
  public int getFetchSize() {
    return fetchSize;
  }

  @Override
  public int getHoldability() {
    return HOLD_CURSORS_OVER_COMMIT;
  }

  @Override
  public @Nullable Statement getStatement() {
    return statement;
  }

  @Override
  public @Nullable SQLWarning getWarnings() {
    return null;
  }

  @Override
  public void clearWarnings() {}

  @Override
  public boolean isClosed() {
    return closed;
  }

  private void checkOpen() throws SQLException {
    if (closed) {
      throw SqlExceptions.misuse("The result set is closed");
    }
  }

  @Override
  public void close() {
    if (!closed) {
      release();
      if (statement != null) {
        statement.resultClosed();
      }
    }
  }

  /** Closes this result without telling its statement. */
  void release() {
    closed = true;
    // The row stays as it is, in case another thread is in a getter.
    vectors = NO_ROW;
    size = 0;
    reader.close();
  }
}
