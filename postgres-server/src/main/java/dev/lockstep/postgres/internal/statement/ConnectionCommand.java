package dev.lockstep.postgres.internal.statement;

import dev.lockstep.postgres.internal.copy.CopyOptions;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A statement about the connection itself, which the protocol carries out and the session never
 * sees.
 */
public sealed interface ConnectionCommand {
  /** The steps of a transaction. */
  enum Step {
    BEGIN,
    COMMIT,
    ROLLBACK,
    SAVEPOINT,
    RELEASE,
    ROLLBACK_TO
  }

  /** Takes a step in a transaction; BEGIN may also set parameters for it. */
  record Transaction(Step step, String savepoint, Map<String, String> modes)
      implements ConnectionCommand {}

  /**
   * Sets parameters; a null value is the one with which the connection began.
   *
   * @param isLocal whether they go back at the end of the transaction
   */
  record SetParameters(Map<String, @Nullable String> values, boolean isLocal, String tag)
      implements ConnectionCommand {}

  /** Gives all parameters their first values; DISCARD ALL also closes statements and cursors. */
  record ResetAll(boolean discards) implements ConnectionCommand {}

  /** Shows a parameter or, with no name, all of them. */
  record Show(@Nullable String name) implements ConnectionCommand {}

  /** Forgets a prepared statement or, with no name, all of them. */
  record Deallocate(@Nullable String name) implements ConnectionCommand {}

  /** Opens a cursor, which ends with its transaction unless it is held. */
  record DeclareCursor(String name, ClientStatement query, boolean isBinary, boolean isHeld)
      implements ConnectionCommand {}

  /** Reads a cursor's next rows. */
  record Fetch(String cursor, long rows) implements ConnectionCommand {}

  /** Closes a cursor or, with no name, all of them. */
  record CloseCursor(@Nullable String name) implements ConnectionCommand {}

  /** Sends a query's rows to the client. */
  record CopyOut(ClientStatement query, CopyOptions options) implements ConnectionCommand {}

  /**
   * Stores the rows that the client sends.
   *
   * @param query selects the columns that each row has
   */
  record CopyIn(@Nullable String schema, String table, ClientStatement query, CopyOptions options)
      implements ConnectionCommand {}

  /** Undoes what cannot have been done here, as connection pools ask with {@code UNLISTEN *}. */
  record Ignored(String tag) implements ConnectionCommand {}
}
