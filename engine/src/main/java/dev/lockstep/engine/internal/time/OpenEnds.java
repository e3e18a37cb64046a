package dev.lockstep.engine.internal.time;

import com.google.common.math.LongMath;
import java.time.ZoneId;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * The timestamps that stand for "always" and "never". Databases write them as the ends of the range
 * of a long, where no change of zone or unit may move them.
 */
public final class OpenEnds {
  public static final long FUTURE = Long.MAX_VALUE;
  public static final long PAST = -Long.MAX_VALUE;

  /** The date that is open to the future, in days since 1970. Its negative is open to the past. */
  public static final long LAST_DAY = Integer.MAX_VALUE;

  /** Times within this many seconds of 1970 fit TIMESTAMP(9) in any zone. */
  private static final long NANOSECOND_REACH =
      Long.MAX_VALUE / Timestamps.NANOS_PER_SECOND - Timestamps.SECONDS_PER_DAY;

  private OpenEnds() {}

  /** Returns the end that {@code infinity} or {@code -infinity} names, or null for other text. */
  public static @Nullable Long named(String text) {
    return switch (text.strip().toLowerCase(Locale.ROOT)) {
      case "infinity", "+infinity" -> FUTURE;
      case "-infinity" -> PAST;
      default -> null;
    };
  }

  public static boolean isOpen(long ticks) {
    return ticks == FUTURE || ticks <= PAST;
  }

  /**
   * Returns whether TIMESTAMP(9) holds a second, which it does not for an end such as 9999-12-31.
   */
  public static boolean fitsNanoseconds(long second) {
    return second > -NANOSECOND_REACH && second < NANOSECOND_REACH;
  }

  /** Reads a timestamp as {@link Timestamps#parse} does, or the name of an end. */
  public static long parse(String text, int digits, ZoneId zone) {
    Long end = text.contains("nf") || text.contains("NF") ? named(text) : null;
    return end != null ? end : Timestamps.parse(text, digits, zone);
  }

  /** Changes the digits of a timestamp, and fails if it does not fit. */
  public static long rescale(long ticks, int fromDigits, int toDigits) {
    return isOpen(ticks) ? ticks : Timestamps.rescale(ticks, fromDigits, toDigits);
  }

  /**
   * Returns the instant at which clocks show a reading; one beyond the range is its nearest end.
   */
  public static long ofReading(long reading, long ticksPerSecond, WallClock clock) {
    if (isOpen(reading)) {
      return reading;
    }
    long offset = clock.offsetOfReading(Math.floorDiv(reading, ticksPerSecond));
    return LongMath.saturatedSubtract(reading, offset * ticksPerSecond);
  }
}
