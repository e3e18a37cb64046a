package dev.lockstep.jdbc.internal.driver;

import java.sql.ResultSet;
import java.sql.SQLException;

/** Refuses every method of a result set that would move anywhere but to the next row. */
interface ForwardOnlyResultSet extends ResultSet {
  private static SQLException forwardOnly() {
    return SqlExceptions.unsupported("Scrolling through a result");
  }

  @Override
  default int getType() throws SQLException {
    return TYPE_FORWARD_ONLY;
  }

  @Override
  default int getFetchDirection() throws SQLException {
    return FETCH_FORWARD;
  }

  @Override
  default void setFetchDirection(int direction) throws SQLException {
    if (direction != FETCH_FORWARD) {
      throw forwardOnly();
    }
  }

  @Override
  default String getCursorName() throws SQLException {
    throw SqlExceptions.unsupported("A named cursor");
  }

  @Override
  default void beforeFirst() throws SQLException {
    throw forwardOnly();
  }

  @Override
  default void afterLast() throws SQLException {
    throw forwardOnly();
  }

  @Override
  default boolean first() throws SQLException {
    throw forwardOnly();
  }

  @Override
  default boolean last() throws SQLException {
    throw forwardOnly();
  }

  @Override
  default boolean absolute(int row) throws SQLException {
    throw forwardOnly();
  }

  @Override
  default boolean relative(int rows) throws SQLException {
    throw forwardOnly();
  }

  @Override
  default boolean previous() throws SQLException {
    throw forwardOnly();
  }
}
