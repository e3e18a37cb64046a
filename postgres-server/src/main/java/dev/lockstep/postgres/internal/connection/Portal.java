package dev.lockstep.postgres.internal.connection;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.postgres.internal.value.ResultColumn;
import dev.lockstep.postgres.internal.value.ValueFormats;
import dev.lockstep.session.internal.serving.ServedQuery;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement with its arguments and, once it has begun, the rows that are still to be sent. */
final class Portal {
  final PreparedText prepared;
  final PreparedText.Arguments arguments;
  final ValueFormats formats;

  /** Whether it outlives its transaction, as a cursor WITH HOLD does. */
  boolean isHeld;

  /** Whether the client has been told the columns of this very run. */
  boolean isDescribed;

  /** Null until the statement has begun. */
  @Nullable ServedQuery query;

  List<ResultColumn> columns = List.of();

  /** Whether the last row has been sent. */
  boolean isFinished;

  /** The tag of a statement that gives no rows, once it has run. */
  @Nullable String tag;

  Portal(PreparedText prepared, PreparedText.Arguments arguments, ValueFormats formats) {
    this.prepared = prepared;
    this.arguments = arguments;
    this.formats = formats;
  }

  void close() {
    if (query != null && query.isRunning()) {
      query.stop(
          new LockstepException(Code.CANCELLED, "The result was closed before its last row"));
    }
  }
}
