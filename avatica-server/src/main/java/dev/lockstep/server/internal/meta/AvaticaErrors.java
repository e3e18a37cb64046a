package dev.lockstep.server.internal.meta;

import dev.lockstep.engine.LockstepException;
import org.apache.calcite.avatica.AvaticaSeverity;
import org.apache.calcite.avatica.remote.AvaticaRuntimeException;

/** Failures in the form whose message and SQLSTATE Avatica passes on to its client. */
public final class AvaticaErrors {
  private AvaticaErrors() {}

  public static AvaticaRuntimeException of(LockstepException failure) {
    return of(String.valueOf(failure.getMessage()), 0, failure.code().sqlState());
  }

  /** Returns an error without a stack trace, which Avatica would send to the client. */
  static AvaticaRuntimeException of(String message, int code, String sqlState) {
    AvaticaRuntimeException error =
        new AvaticaRuntimeException(message, code, sqlState, AvaticaSeverity.ERROR);
    error.setStackTrace(new StackTraceElement[0]);
    return error;
  }
}
