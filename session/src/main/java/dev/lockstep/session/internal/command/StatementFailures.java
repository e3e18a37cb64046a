package dev.lockstep.session.internal.command;

import com.google.common.base.Throwables;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rel.internal.StatementException;
import java.sql.SQLException;
import java.util.function.Supplier;
import org.apache.calcite.runtime.CalciteContextException;
import org.apache.calcite.runtime.CalciteException;
import org.jspecify.annotations.Nullable;

/** Turns whatever a statement throws into a {@link LockstepException} with a plain message. */
public final class StatementFailures {
  private StatementFailures() {}

  /** Returns the result of some work on a statement. */
  public static <T extends @Nullable Object> T guard(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | AssertionError | StackOverflowError | OutOfMemoryError e) {
      throw translate(e);
    }
  }

  static BatchReader guardReader(BatchReader reader) {
    return new BatchReader() {
      @Override
      public @Nullable Batch next() {
        return StatementFailures.<@Nullable Batch>guard(reader::next);
      }

      @Override
      public void close() {
        reader.close();
      }
    };
  }

  /** Calcite wraps what its callbacks throw, so the telling exception may be any of the causes. */
  public static LockstepException translate(Throwable failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof LockstepException known) {
        return known;
      }
      if (cause instanceof StatementException fault) {
        return invalid(fault);
      }
      if (cause instanceof StackOverflowError) {
        return new LockstepException(
            Code.LIMIT, "The statement is nested too deeply; split it into views or tables");
      }
      if (cause instanceof OutOfMemoryError) {
        return new LockstepException(
            Code.LIMIT, "Java ran out of memory; lower memoryLimit, or give Java more with -Xmx");
      }
    }
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof CalciteContextException fault) {
        return invalid(StatementException.of(fault));
      }
      if (cause instanceof CalciteException) {
        return new LockstepException(Code.INVALID_STATEMENT, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof SQLException) {
        return new LockstepException(
            Code.STORAGE, "Another database reports: " + cause.getMessage(), cause);
      }
    }
    return new LockstepException(
        Code.UNSUPPORTED,
        "Lockstep failed on this statement, through a fault of its own: "
            + Throwables.getRootCause(failure),
        failure);
  }

  private static LockstepException invalid(StatementException fault) {
    return new LockstepException(Code.INVALID_STATEMENT, String.valueOf(fault.getMessage()), fault);
  }

  public static LockstepException ofModel(String model, Exception failure) {
    for (Throwable cause : Throwables.getCausalChain(failure)) {
      if (cause instanceof LockstepException known) {
        return known;
      }
    }
    Throwable root = Throwables.getRootCause(failure);
    String cause =
        root instanceof ClassNotFoundException
            ? "the class " + root.getMessage() + " is not on the class path"
            : String.valueOf(root.getMessage());
    return new LockstepException(
        Code.STORAGE,
        "Cannot read the model" + (model.startsWith("inline:") ? "" : " " + model) + ": " + cause);
  }
}
