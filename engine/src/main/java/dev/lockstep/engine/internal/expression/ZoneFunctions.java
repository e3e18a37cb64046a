package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import dev.lockstep.engine.internal.time.ZoneNames;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Functions of what the clocks of a zone show. A zone is text, and may differ from row to row. A
 * reading that the clocks skip moves later by the gap, and one that they repeat is the first.
 */
public final class ZoneFunctions {
  private ZoneFunctions() {}

  /** Returns a zone as an operand of these functions. */
  public static Expression named(ZoneId zone) {
    return new Constant(zone.getId(), Type.TEXT);
  }

  /**
   * Returns the instant at which the clocks of one zone show what those of another show at a time.
   */
  public static Expression rezone(Expression time, Expression readIn, Expression placeIn) {
    return instantOf(readingOf(time, readIn), placeIn);
  }

  private static Expression readingOf(Expression time, Expression zone) {
    return onClock(time, zone, WallClock::readingOf);
  }

  private static Expression instantOf(Expression reading, Expression zone) {
    return onClock(reading, zone, WallClock::instantOf);
  }

  /** Returns the timestamp at which the clocks of a zone show a time of day on a date. */
  public static Expression atTime(Type type, Expression date, Expression time, Expression zone) {
    long tick = Timestamps.nanosPerTick(type.precision());
    return instantOf(
        VectorCall.onLongs(
            type,
            date,
            time,
            (day, nanos) ->
                Math.addExact(
                    Math.multiplyExact(day, Timestamps.NANOS_PER_DAY / tick), nanos / tick)),
        zone);
  }

  /** Moves a timestamp by a duration or by months on the clocks of a zone. */
  public static Expression shift(Type type, Expression time, Expression amount, Expression zone) {
    return instantOf(
        TimeFunctions.shift(type, readingOf(time, zone), amount, false, ZoneOffset.UTC), zone);
  }

  /**
   * Returns the start of the bucket that holds a time, on a grid over the clocks of a zone that
   * runs through an origin. A bucket of less than a day that starts in a repeated hour starts
   * twice.
   */
  public static Expression floor(Expression time, Span size, Expression origin, Expression zone) {
    Type type = time.type();
    Expression reading = readingOf(time, zone);
    Expression start = TimeFunctions.floor(reading, size, readingOf(origin, zone), ZoneOffset.UTC);
    if (size.unit() != Span.Unit.NANOS) {
      return instantOf(start, zone);
    }
    return new VectorCall(
        type,
        List.of(time, start, zone),
        true,
        () -> {
          Clocks clocks = new Clocks(type.precision());
          return (vectors, count) -> {
            long[] times = VectorCall.longs(vectors[0]);
            long[] starts = VectorCall.longs(vectors[1]);
            long[] output = new long[count];
            for (int row = 0; row < count; row++) {
              if (!vectors[1].isNull(row)) {
                output[row] =
                    clocks
                        .at((TextVector) vectors[2], row)
                        .latestInstantOf(starts[row], times[row]);
              }
            }
            return new LongVector(output, vectors[1].nulls(), count);
          };
        });
  }

  /** A conversion of one time by one zone's clocks. */
  private interface Conversion {
    long apply(WallClock clock, long ticks);
  }

  private static Expression onClock(Expression time, Expression zone, Conversion conversion) {
    return new VectorCall(
        time.type(),
        List.of(time, zone),
        true,
        () -> {
          Clocks clocks = new Clocks(time.type().precision());
          return (vectors, count) -> {
            long[] input = VectorCall.longs(vectors[0]);
            boolean[] nulls = VectorCall.eitherNull(vectors[0], vectors[1]);
            long[] output = new long[count];
            for (int row = 0; row < count; row++) {
              if (nulls == null || !nulls[row]) {
                output[row] = conversion.apply(clocks.at((TextVector) vectors[1], row), input[row]);
              }
            }
            return new LongVector(output, nulls, count);
          };
        });
  }

  /** The clocks of the zones that a column names, for one thread. */
  private static final class Clocks {
    private static final int MOST_ZONES = 1000;

    private final int digits;
    private final Map<String, WallClock> byName = new HashMap<>();
    private @Nullable WallClock last;
    private @Nullable Dictionary lastDictionary;
    private int lastCode;

    Clocks(int digits) {
      this.digits = digits;
    }

    WallClock at(TextVector zones, int row) {
      if (last == null || zones.dictionary() != lastDictionary || zones.codes()[row] != lastCode) {
        if (byName.size() > MOST_ZONES) {
          byName.clear();
        }
        lastDictionary = zones.dictionary();
        lastCode = zones.codes()[row];
        last =
            byName.computeIfAbsent(
                String.valueOf(zones.get(row)), name -> new WallClock(digits, ZoneNames.of(name)));
      }
      return last;
    }
  }
}
