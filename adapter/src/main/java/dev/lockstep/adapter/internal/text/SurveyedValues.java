package dev.lockstep.adapter.internal.text;

import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column in one block, as the survey met them. They spare the first query a
 * second reading, provided that all are of one plain kind and the column turns out to be read as
 * that.
 */
final class SurveyedValues {
  private enum Kind {
    UNKNOWN,
    NUMBERS,
    TIMES,
    TEXTS,
    MIXED
  }

  /** Text with a larger dictionary hardly repeats, and would cost more to keep than it saves. */
  private static final long MOST_DICTIONARY_BYTES = 1 << 20;

  private static final int BYTES_PER_PART = 64;

  private final List<Vector> parts = new ArrayList<>();
  private Kind kind = Kind.UNKNOWN;

  /** Whether every number is an integer that its double holds exactly. */
  private boolean whole = true;

  // The cells in hand.
  private int rows;
  private int seen;
  private double[] numbers = {};
  private long[] nanos = {};
  private boolean @Nullable [] nulls;

  /** Begins some cells. Any of them that is not then added makes the values useless. */
  void begin(int count) {
    rows = count;
    seen = 0;
    nulls = null;
    numbers = new double[kind == Kind.NUMBERS ? count : 0];
    nanos = new long[kind == Kind.TIMES ? count : 0];
  }

  void addNull(int row) {
    nulls = nulls == null ? new boolean[rows] : nulls;
    nulls[row] = true;
    seen++;
  }

  void addNumber(int row, NumberText number) {
    if (kind == Kind.UNKNOWN) {
      kind = Kind.NUMBERS;
      numbers = new double[rows];
    }
    if (kind == Kind.NUMBERS) {
      numbers[row] = number.toDouble();
      whole &= number.isInteger() && Math.abs(numbers[row]) < 0x1p53;
      seen++;
    }
  }

  void addTime(int row, long second, int nano) {
    if (kind == Kind.UNKNOWN) {
      kind = Kind.TIMES;
      nanos = new long[rows];
    }
    if (kind == Kind.TIMES && OpenEnds.fitsNanoseconds(second)) {
      nanos[row] = second * Timestamps.NANOS_PER_SECOND + nano;
      seen++;
    }
  }

  /**
   * Ends the cells, which are taken as text if the column has had nothing else and has some now.
   */
  void end(Cells cells, boolean hasText, Supplier<ColumnDecoder> texts) {
    Vector part = null;
    if (kind == Kind.TEXTS || (hasText && parts.isEmpty() && kind != Kind.MIXED)) {
      kind = Kind.TEXTS;
      part = texts.get().decodeIfRepeating(cells, MOST_DICTIONARY_BYTES);
    } else if (seen == rows && kind == Kind.TIMES) {
      part = new LongVector(nanos, nulls, rows);
    } else if (seen == rows && kind != Kind.MIXED) {
      part = new DoubleVector(kind == Kind.NUMBERS ? numbers : new double[rows], nulls, rows);
      kind = Kind.NUMBERS;
    }
    if (part == null) {
      kind = Kind.MIXED;
      parts.clear();
    } else {
      parts.add(part);
    }
    begin(0);
  }

  long bytes() {
    return parts.stream().mapToLong(part -> BYTES_PER_PART + part.bytes()).sum();
  }

  /**
   * Returns whether these are all of a block's values under a reading.
   *
   * @param plainTimes whether the reading gives each time the one meaning that the survey saw
   */
  boolean serve(ColumnReading reading, boolean plainTimes, int blockRows) {
    Type type = reading.type();
    boolean fits =
        switch (kind) {
          case NUMBERS ->
              !reading.decimalComma()
                  && (type.equals(Type.DOUBLE) || (whole && type.equals(Type.BIGINT)));
          case TIMES -> plainTimes;
          case TEXTS -> type.equals(Type.TEXT);
          case UNKNOWN, MIXED -> false;
        };
    return fits && parts.stream().mapToInt(Vector::size).sum() == blockRows;
  }

  int parts() {
    return parts.size();
  }

  /** Returns some of the values, as a type that they {@link #serve}. */
  Vector part(int index, Type type) {
    Vector part = parts.get(index);
    if (type.storage() != Type.Storage.LONG || (kind == Kind.TIMES && type.precision() == 9)) {
      return part;
    }
    long[] values = new long[part.size()];
    if (part instanceof DoubleVector doubles) {
      Arrays.setAll(values, row -> (long) doubles.values()[row]);
    } else {
      long[] times = ((LongVector) part).values();
      boolean micros = type.precision() == 6;
      for (int row = 0; row < values.length; row++) {
        values[row] =
            micros ? Math.floorDiv(times[row], 1_000L) : Math.floorDiv(times[row], 1_000_000L);
      }
    }
    return new LongVector(values, part.nulls(), values.length);
  }
}
