package dev.lockstep.engine;

import org.jspecify.annotations.Nullable;

/**
 * A failure that the user can act on. The driver reports it as an SQLException with the same
 * message, which should give the place, the cause and, where there is one, the fix.
 */
public final class LockstepException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What went wrong, in the classes that SQLSTATE distinguishes. */
  public enum Code {
    /** The statement is not meaningful, or names something that does not exist. */
    INVALID_STATEMENT("42000"),
    /** A value cannot be converted or computed. */
    INVALID_VALUE("22000"),
    /** A row breaks a rule of its table. */
    CONSTRAINT("23000"),
    /** A file or database cannot be read or written. */
    STORAGE("58030"),
    /** A limit on memory, size or number was reached. */
    LIMIT("53000"),
    DENIED("42501"),
    UNSUPPORTED("0A000"),
    CANCELLED("57014"),
    TIMED_OUT("HYT00");

    private final String sqlState;

    Code(String sqlState) {
      this.sqlState = sqlState;
    }

    public String sqlState() {
      return sqlState;
    }
  }

  private final Code code;

  public LockstepException(Code code, String message) {
    this(code, message, null);
  }

  public LockstepException(Code code, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.code = code;
  }

  public Code code() {
    return code;
  }
}
