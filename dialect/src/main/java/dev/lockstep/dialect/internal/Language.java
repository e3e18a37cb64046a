package dev.lockstep.dialect.internal;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;

/**
 * The settings that give a statement's text its meaning.
 *
 * @param timeDigits the digits of a plain TIMESTAMP, and so the unit of an integer used as a time
 * @param firstDayOfWeek where the weeks of INTERVAL and TIMETRUNCATE start
 */
public record Language(Dialect dialect, int timeDigits, ZoneId zone, DayOfWeek firstDayOfWeek) {
  /** The epoch's, from which weeks are counted unless a connection says otherwise. */
  public static final DayOfWeek USUAL_FIRST_DAY = DayOfWeek.THURSDAY;

  public Language(Dialect dialect, int timeDigits, ZoneId zone) {
    this(dialect, timeDigits, zone, USUAL_FIRST_DAY);
  }

  /** Returns the days from the epoch to the start of the first week. */
  public int daysToFirstWeek() {
    return Math.floorMod(firstDayOfWeek.getValue() - USUAL_FIRST_DAY.getValue(), 7);
  }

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
