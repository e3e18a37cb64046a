package dev.lockstep.dialect.internal;

import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * The settings that give a statement's text its meaning.
 *
 * @param timeDigits the digits of a plain TIMESTAMP, and so the unit of an integer used as a time
 */
public record Language(Dialect dialect, int timeDigits, ZoneId zone) {
  /** Returns the zone that the dialect means by a name, given the one that ISO 8601 does. */
  public ZoneId inDialect(String name, ZoneId named) {
    return has(Dialect.Switch.OFFSETS_COUNT_WEST) && name.matches("(?i)(UTC|GMT)?[+-].*")
        ? ZoneOffset.ofTotalSeconds(-named.getRules().getOffset(Instant.EPOCH).getTotalSeconds())
        : named;
  }

  public boolean has(Dialect.Switch option) {
    return dialect.has(option);
  }
}
