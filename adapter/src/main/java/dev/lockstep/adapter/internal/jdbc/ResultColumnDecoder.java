package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Values;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.ZoneId;

/** Turns a driver's values into Lockstep's. Decoders that read alike are equal. */
interface ResultColumnDecoder {
  /**
   * Copies one value of the current row.
   *
   * @param zone the zone of a time that has none
   * @throws LockstepException if the type cannot hold the value; the caller names the column
   */
  void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
      throws SQLException;

  /** Returns the failure for a value, given as text, that a type cannot hold. */
  static LockstepException unreadable(String value, Type type) {
    return new LockstepException(Code.INVALID_VALUE, Values.quote(value) + " is no " + type);
  }
}
