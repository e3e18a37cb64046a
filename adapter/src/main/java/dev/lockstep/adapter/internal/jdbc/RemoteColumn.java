package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;

/**
 * A column of another database, and how its values become Lockstep's.
 *
 * @param selected the expression that a scan selects for it
 * @param decoder reads that expression; for a TIMESTAMP it is a {@link TimestampDecoder}
 * @param takesKeys whether the database finds every row whose value Lockstep reads as a given one
 */
record RemoteColumn(
    ReportedColumn declared,
    String selected,
    Type type,
    ResultColumnDecoder decoder,
    boolean takesKeys) {
  String name() {
    return declared.name();
  }

  String quoted() {
    return declared.quoted();
  }

  /** Returns this column as read through an expression, in which {@code %1$s} is its name. */
  RemoteColumn selecting(String expression) {
    return new RemoteColumn(declared, expression.formatted(quoted()), type, decoder, takesKeys);
  }

  RemoteColumn takingKeys(boolean takes) {
    return new RemoteColumn(declared, selected, type, decoder, takes);
  }
}
