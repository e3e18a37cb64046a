package dev.lockstep.postgres.internal.value;

import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.postgres.internal.wire.ByteSink;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;

/**
 * Writes times in PostgreSQL's ISO style. An instance serves one column: it remembers the last day
 * and the zone's last offset, since neighbouring rows mostly share both.
 */
final class PostgresTimeText {
  static final long MICROS_PER_SECOND = 1_000_000;
  static final long MICROS_PER_DAY = Timestamps.SECONDS_PER_DAY * MICROS_PER_SECOND;
  static final int MICRO_DIGITS = 6;

  private final ZoneRules rules;
  private long day = Long.MIN_VALUE;
  private byte[] dayText = {};
  private boolean beforeChrist;
  private int offset;
  private byte[] offsetText = {};

  /** The seconds for which the offset is known to hold. */
  private long offsetFrom = 1;

  private long offsetUntil;

  PostgresTimeText(ZoneId zone) {
    rules = zone.getRules();
  }

  void putTimestamp(long second, long micros, ByteSink out) {
    if (second < offsetFrom || second >= offsetUntil) {
      findOffset(second);
    }
    long local = second + offset;
    putDay(Math.floorDiv(local, Timestamps.SECONDS_PER_DAY), out);
    out.putByte(' ');
    putClock(Math.floorMod(local, Timestamps.SECONDS_PER_DAY) * MICROS_PER_SECOND + micros, out);
    out.putBytes(offsetText);
    putEra(out);
  }

  void putDate(long epochDay, ByteSink out) {
    putDay(epochDay, out);
    putEra(out);
  }

  private void findOffset(long second) {
    Instant instant = Instant.ofEpochSecond(second);
    ZoneOffsetTransition before = rules.previousTransition(instant.plusSeconds(1));
    ZoneOffsetTransition after = rules.nextTransition(instant);
    offsetFrom = before == null ? Long.MIN_VALUE : before.toEpochSecond();
    offsetUntil = after == null ? Long.MAX_VALUE : after.toEpochSecond();
    offset = rules.getOffset(instant).getTotalSeconds();
    String id = offset == 0 ? "+00" : rules.getOffset(instant).getId();
    offsetText =
        (id.endsWith(":00") ? id.substring(0, "+00".length()) : id)
            .getBytes(StandardCharsets.US_ASCII);
  }

  private void putDay(long epochDay, ByteSink out) {
    if (epochDay == day) {
      out.putBytes(dayText);
      return;
    }
    LocalDate date = LocalDate.ofEpochDay(epochDay);
    int start = out.size();
    beforeChrist = date.getYear() < 1;
    out.putDigits(beforeChrist ? 1 - date.getYear() : date.getYear(), 4);
    out.putByte('-');
    out.putDigits(date.getMonthValue(), 2);
    out.putByte('-');
    out.putDigits(date.getDayOfMonth(), 2);
    if (dayText.length != out.size() - start) {
      dayText = new byte[out.size() - start];
    }
    System.arraycopy(out.array(), start, dayText, 0, dayText.length);
    day = epochDay;
  }

  private void putEra(ByteSink out) {
    if (beforeChrist) {
      out.putText(" BC");
    }
  }

  /** Writes a time of up to a day. */
  static void putClock(long micros, ByteSink out) {
    int seconds = (int) (micros / MICROS_PER_SECOND);
    out.putClock(seconds / 3600, seconds / 60 % 60, seconds % 60);
    out.putFraction(micros % MICROS_PER_SECOND, MICRO_DIGITS);
  }

  static void putDuration(long micros, ByteSink out) {
    long rest = micros % MICROS_PER_DAY;
    boolean hasDays = putUnit(micros / MICROS_PER_DAY, " day", false, out);
    if (rest != 0 || !hasDays) {
      out.putText((hasDays ? " " : "") + (rest < 0 ? "-" : ""));
      putClock(Math.abs(rest), out);
    }
  }

  static void putMonths(long months, ByteSink out) {
    boolean hasYears = putUnit(months / 12, " year", false, out);
    if (!putUnit(months % 12, " mon", hasYears, out) && !hasYears) {
      putClock(0, out);
    }
  }

  private static boolean putUnit(long count, String unit, boolean follows, ByteSink out) {
    if (count != 0) {
      out.putText((follows ? " " : "") + count + unit + (count == 1 ? "" : "s"));
    }
    return count != 0;
  }
}
