package dev.lockstep.adapter.internal.jdbc;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;

/** A way of storing times, with the SQL that finds and orders them. */
interface TimestampDecoder extends ResultColumnDecoder {
  /** No zone is further from UTC, or has moved its clocks further at once. */
  Duration LARGEST_SHIFT = Duration.ofHours(25);

  /** The end of a range that a condition stands for. */
  enum Side {
    /** The bound and later times. */
    FROM(">="),
    /** The times before the bound. */
    BEFORE("<");

    private final String operator;

    Side(String operator) {
      this.operator = operator;
    }

    String compare(String left, String right) {
      return left + " " + operator + " " + right;
    }

    Instant widen(Instant bound, Duration slack) {
      return this == FROM ? bound.minus(slack) : bound.plus(slack);
    }

    /**
     * Returns a bound on the clocks of a zone. Where they are put forward or back, a later reading
     * can stand for an earlier instant, so the bound is a wider one.
     */
    LocalDateTime onClock(Instant bound, ZoneId zone) {
      return LocalDateTime.ofInstant(
          zone.getRules().isFixedOffset() ? bound : widen(bound, LARGEST_SHIFT), zone);
    }
  }

  /** Returns whether the database's order of the column is that of the times that are read. */
  boolean keepsOrder(ZoneId zone);

  /** Returns a condition that holds at least for the rows whose time is on that side of a bound. */
  RemoteCondition bound(RemoteColumn column, Side side, Instant bound, ZoneId zone);

  /** Returns a condition that holds for the rows whose time is read as NULL. */
  default String isNull(RemoteColumn column) {
    return column.quoted() + " IS NULL";
  }

  /** Returns whether a column that the driver calls NOT NULL gives no NULL. */
  default boolean trustsNotNull() {
    return true;
  }
}
