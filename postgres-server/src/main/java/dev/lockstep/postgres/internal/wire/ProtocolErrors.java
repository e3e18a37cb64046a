package dev.lockstep.postgres.internal.wire;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;

/** Makes failures that carry one of PostgreSQL's own SQLSTATEs, and finds that of any failure. */
public final class ProtocolErrors {
  /** Drivers know this failure by PostgreSQL's words for it, and prepare the statement again. */
  public static final String STALE_DESCRIPTION = "cached plan must not change result type";

  private static final String PLACE = "(?s)(Line \\d+, column \\d+: )?";

  /**
   * The engine tells only the class of a fault, but clients choose an exception by the subclass.
   */
  private static final List<Subclass> SUBCLASSES =
      List.of(
          new Subclass(
              Code.INVALID_STATEMENT,
              "Syntax error|This string has no|A quote or a|Unexpected char",
              "42601"),
          new Subclass(
              Code.INVALID_STATEMENT,
              "(Object|Table) '.*' not found|There is no (table|view)",
              "42P01"),
          new Subclass(Code.INVALID_STATEMENT, "Column '.*' not found", "42703"),
          new Subclass(Code.INVALID_STATEMENT, "Column '.*' is ambiguous", "42702"),
          new Subclass(
              Code.INVALID_STATEMENT, "No match found for function|There is no function", "42883"),
          new Subclass(Code.INVALID_STATEMENT, "There is no parameter", "42704"),
          new Subclass(Code.INVALID_STATEMENT, ".* (already exists|exists already)", "42P07"),
          new Subclass(Code.INVALID_VALUE, "Division by zero", "22012"),
          new Subclass(Code.INVALID_VALUE, ".*(out of range|overflow)", "22003"),
          new Subclass(Code.INVALID_VALUE, "Cannot convert|.* is not a valid", "22P02"),
          new Subclass(Code.CONSTRAINT, ".*\\bNULL", "23502"),
          new Subclass(Code.CONSTRAINT, ".*(already has|same|unique)", "23505"),
          new Subclass(Code.DENIED, "The tables are read-only", "25006"),
          new Subclass(Code.LIMIT, "The server has reached its limit of \\d+ connections", "53300"),
          new Subclass(Code.TIMED_OUT, "", "57014"));

  private record Subclass(Code code, Pattern start, String state) {
    Subclass(Code code, String start, String state) {
      this(code, Pattern.compile(PLACE + "(" + start + ")"), state);
    }
  }

  /** Rides as the cause of a failure, so that it passes through the session unchanged. */
  private static final class ExactState extends Exception {
    private static final long serialVersionUID = 1;

    private final String state;

    ExactState(String state) {
      super(state, null, false, false);
      this.state = state;
    }
  }

  private ProtocolErrors() {}

  public static LockstepException of(String state, String message) {
    Code code =
        Arrays.stream(Code.values())
            .filter(candidate -> candidate.sqlState().regionMatches(0, state, 0, 2))
            .findFirst()
            .orElse(Code.INVALID_STATEMENT);
    return new LockstepException(code, message, new ExactState(state));
  }

  /** Returns the failure of a client that does not keep to the protocol. */
  public static LockstepException violation(String message) {
    return of("08P01", message);
  }

  public static String sqlState(LockstepException failure) {
    if (failure.getCause() instanceof ExactState exact) {
      return exact.state;
    }
    String message = String.valueOf(failure.getMessage());
    return SUBCLASSES.stream()
        .filter(one -> one.code() == failure.code() && one.start().matcher(message).lookingAt())
        .map(Subclass::state)
        .findFirst()
        .orElse(failure.code().sqlState());
  }
}
