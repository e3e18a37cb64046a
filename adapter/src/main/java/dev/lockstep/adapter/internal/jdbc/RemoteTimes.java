package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.Year;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** Turns other databases' dates and times into Lockstep's, which have no infinity. */
final class RemoteTimes {
  private static final LocalDate FIRST_DAY = LocalDate.of(1, 1, 1);
  private static final LocalDate LAST_DAY = LocalDate.of(9999, 12, 31);

  private RemoteTimes() {}

  /** Returns the day that stands for infinity, or for minus infinity. */
  static long openDay(boolean late) {
    return (late ? LAST_DAY : FIRST_DAY).toEpochDay();
  }

  /** Returns the ticks that stand for infinity, or for minus infinity. */
  static long openEnd(boolean late, Type type, ZoneId zone) {
    if (type.precision() == 9) {
      return late ? Long.MAX_VALUE - 1 : Long.MIN_VALUE + 1;
    }
    return Timestamps.fromLocal(
        late ? LAST_DAY.atTime(LocalTime.MAX) : FIRST_DAY.atStartOfDay(), type.precision(), zone);
  }

  /** Drivers give infinity as the last date that Java has. */
  static long day(LocalDate date) {
    return Math.abs(date.getYear()) == Year.MAX_VALUE
        ? openDay(date.getYear() > 0)
        : date.toEpochDay();
  }

  /** Returns the ticks of a time, or the open end on its side if the type cannot hold it. */
  static long ticks(long epochSecond, long nanos, Type type) {
    long perSecond = Timestamps.ticksPerSecond(type.precision());
    return Math.abs(epochSecond) >= Long.MAX_VALUE / perSecond
        ? openEnd(epochSecond > 0, type, ZoneOffset.UTC)
        : epochSecond * perSecond + nanos / Timestamps.nanosPerTick(type.precision());
  }

  static long ticks(Instant time, Type type) {
    return ticks(time.getEpochSecond(), time.getNano(), type);
  }

  static long ticks(LocalDateTime clock, Type type, ZoneId zone) {
    return Math.abs(clock.getYear()) == Year.MAX_VALUE
        ? openEnd(clock.getYear() > 0, type, zone)
        : ticks(clock.atZone(zone).toInstant(), type);
  }

  /** Returns {@code yyyy-MM-dd HH:mm:ss} and any fraction, which every database reads. */
  static String text(LocalDateTime clock) {
    return DateTimeFormatter.ISO_LOCAL_DATE_TIME.format(clock).replace('T', ' ');
  }
}
