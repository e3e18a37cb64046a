package dev.lockstep.engine.internal.expression;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.TimePattern;
import dev.lockstep.engine.internal.time.Timestamps;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Writes times by a pattern that is the same in every row, and each text only once. */
final class TimeFormatter implements VectorCall.Kernel {
  private static final int MOST_SLOT_BITS = 13;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final int digits;
  private final ZoneId zone;
  private @Nullable TimePattern pattern;
  private @Nullable ClockSteps steps;
  private Dictionary dictionary = new Dictionary();

  // The codes of recent steps by their starts, for times that come in no order. 0 is none.
  private long[] starts = {};
  private int[] codes = {};

  TimeFormatter(int digits, ZoneId zone) {
    this.digits = digits;
    this.zone = zone;
  }

  @Override
  public Vector apply(Vector[] operands, int size) {
    boolean[] nulls = VectorCall.eitherNull(operands[0], operands[1]);
    int[] results = new int[size];
    if (dictionary.isFull()) {
      dictionary = new Dictionary();
      Arrays.fill(codes, 0);
    }
    if (size == 0 || !(operands[1].get(0) instanceof String text)) {
      return new TextVector(results, dictionary, nulls, size);
    }
    if (pattern == null) {
      pattern = new TimePattern(text);
      steps = pattern.showsFractions() ? null : new ClockSteps(pattern.stepSeconds(), digits, zone);
    }
    ClockSteps known = steps;
    if (known == null) {
      return withFractions(operands[0], pattern);
    }
    int slots = Math.min(1 << MOST_SLOT_BITS, 2 * Integer.highestOneBit(size));
    if (codes.length < slots) {
      starts = new long[slots];
      codes = new int[slots];
    }
    long[] found = known.apply(operands[0], time -> codeOf(time, known.start(time)));
    for (int row = 0; row < size; row++) {
      results[row] = (int) found[row];
    }
    return new TextVector(results, dictionary, nulls, size);
  }

  /**
   * Such texts hardly repeat, so each batch has a dictionary of its own, which stays in the cache.
   */
  private Vector withFractions(Vector vector, TimePattern fields) {
    long[] times = VectorCall.longs(vector);
    long perSecond = Timestamps.ticksPerSecond(digits);
    Dictionary own = new Dictionary();
    int[] results = new int[vector.size()];
    IntFunction<String> writer = null;
    long second = 0;
    for (int row = 0; row < results.length; row++) {
      if (vector.isNull(row)) {
        continue;
      }
      long now = Math.floorDiv(times[row], perSecond);
      if (writer == null || now != second) {
        second = now;
        writer = fields.withinSecond(Timestamps.toInstant(times[row], digits).atZone(zone));
      }
      results[row] =
          own.add(
              writer.apply(
                  (int) ((times[row] - now * perSecond) * Timestamps.nanosPerTick(digits))));
    }
    return new TextVector(results, own, vector.nulls(), results.length);
  }

  private int codeOf(long time, long start) {
    int slot = (int) (start * MIXER >>> Long.SIZE - MOST_SLOT_BITS) & codes.length - 1;
    if (codes[slot] == 0 || starts[slot] != start) {
      codes[slot] = format(time);
      starts[slot] = start;
    }
    return codes[slot];
  }

  private int format(long time) {
    return dictionary.add(
        Objects.requireNonNull(pattern).format(Timestamps.toInstant(time, digits).atZone(zone)));
  }
}
