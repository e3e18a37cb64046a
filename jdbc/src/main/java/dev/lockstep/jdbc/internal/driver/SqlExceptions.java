package dev.lockstep.jdbc.internal.driver;

import dev.lockstep.engine.LockstepException;
import java.sql.SQLDataException;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.sql.SQLIntegrityConstraintViolationException;
import java.sql.SQLSyntaxErrorException;
import java.sql.SQLTimeoutException;
import java.util.function.Supplier;

/** Makes the exceptions that the driver throws, each with its SQLSTATE and subclass. */
final class SqlExceptions {
  private SqlExceptions() {}

  /** Returns the result of work in the session. */
  static <T> T call(Supplier<T> work) throws SQLException {
    try {
      return work.get();
    } catch (LockstepException e) {
      throw translate(e);
    }
  }

  static SQLException translate(LockstepException failure) {
    String message = failure.getMessage();
    String state = failure.code().sqlState();
    return switch (failure.code()) {
      case INVALID_STATEMENT, DENIED -> new SQLSyntaxErrorException(message, state, failure);
      case INVALID_VALUE -> new SQLDataException(message, state, failure);
      case CONSTRAINT -> new SQLIntegrityConstraintViolationException(message, state, failure);
      case UNSUPPORTED -> new SQLFeatureNotSupportedException(message, state, failure);
      case TIMED_OUT -> new SQLTimeoutException(message, state, failure);
      default -> new SQLException(message, state, failure);
    };
  }

  static SQLException unsupported(String feature) {
    return new SQLFeatureNotSupportedException(feature + " is not supported", "0A000");
  }

  /** Returns the error for a call that is out of place, such as one on a closed statement. */
  static SQLException misuse(String message) {
    return new SQLException(message, "HY010");
  }

  /** Returns the index from 0 of a column or parameter that JDBC counts from 1. */
  static int index(String thing, int number, int count) throws SQLException {
    if (number < 1 || number > count) {
      throw new SQLException(
          "There is no " + thing + " " + number + "; there are " + count + ", counted from 1",
          "07009");
    }
    return number - 1;
  }

  static void checkNotNegative(String setting, long value) throws SQLException {
    if (value < 0) {
      throw new SQLException("The " + setting + " must be 0 or more, not " + value, "HY024");
    }
  }
}
