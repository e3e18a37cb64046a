package dev.lockstep.adapter.internal.file;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.math.LongMath;
import com.google.common.primitives.Doubles;
import com.google.common.primitives.Longs;
import dev.lockstep.adapter.internal.file.TimeRecipe.Part;
import dev.lockstep.adapter.internal.file.TimeRecipe.Role;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.text.DateText;
import dev.lockstep.adapter.internal.text.EpochNumbers;
import dev.lockstep.adapter.internal.text.TimestampText;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TextVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.engine.internal.time.WallClock;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Follows a {@link TimeRecipe} for one batch after another, on one thread. */
final class TimeAssembler {
  private static final long INVALID = Long.MIN_VALUE;
  private static final long NANOS_PER_MINUTE = 60 * Timestamps.NANOS_PER_SECOND;
  private static final long NANOS_PER_HOUR = 60 * NANOS_PER_MINUTE;

  private final TimeRecipe recipe;
  private final Path path;
  private final int digits;
  private final WallClock clock;
  private final TimestampText text;

  // What the parts of the current row have given so far.
  private int year;
  private int month;
  private long day;
  private long nanos;

  /** The last text of a date, since neighbouring rows mostly share it. */
  private @Nullable String knownDate;

  private long knownDay;

  TimeAssembler(TimeRecipe recipe, Path path) {
    this.recipe = recipe;
    this.path = path;
    this.digits = recipe.type().precision();
    this.clock = new WallClock(recipe.zone());
    this.text = new TimestampText(recipe.options(), recipe.zone(), true);
  }

  /** Returns the times of some rows, given the vectors of the parts. A NULL part gives NULL. */
  LongVector assemble(Vector[] vectors, int rows) {
    Part[] parts = recipe.parts().toArray(Part[]::new);
    long[] times = new long[rows];
    boolean[] nulls = null;
    for (int row = 0; row < rows; row++) {
      if (isAnyNull(vectors, row)) {
        nulls = nulls == null ? new boolean[rows] : nulls;
        nulls[row] = true;
      } else {
        times[row] = time(parts, vectors, row);
      }
    }
    return new LongVector(times, nulls, rows);
  }

  private static boolean isAnyNull(Vector[] vectors, int row) {
    for (Vector vector : vectors) {
      if (vector.isNull(row)) {
        return true;
      }
    }
    return false;
  }

  private long time(Part[] parts, Vector[] vectors, int row) {
    nanos = 0;
    for (int i = 0; i < parts.length; i++) {
      if (!add(parts[i], vectors[i], row)) {
        throw misfit(parts[i], vectors[i], row);
      }
    }
    Role first = parts[0].role();
    long time =
        first == Role.EPOCH
            ? epoch(vectors[0], row)
            : first == Role.MOMENT ? moment(vectors[0], row) : local();
    if (time == INVALID) {
      throw misfit(parts[0], vectors[0], row);
    }
    return time;
  }

  private long local() {
    if (Math.abs(day) == OpenEnds.LAST_DAY) {
      return day < 0 ? OpenEnds.PAST : OpenEnds.FUTURE;
    }
    long reading = day * Timestamps.SECONDS_PER_DAY + nanos / Timestamps.NANOS_PER_SECOND;
    return ticks(reading - clock.offsetOfReading(reading), nanos % Timestamps.NANOS_PER_SECOND);
  }

  /** A time that the type cannot hold, by its size or by its digits, is invalid. */
  private long ticks(long second, long fraction) {
    long nanosPerTick = Timestamps.nanosPerTick(digits);
    long perSecond = Timestamps.ticksPerSecond(digits);
    boolean fits = Math.abs(second) < Long.MAX_VALUE / perSecond && fraction % nanosPerTick == 0;
    return fits ? second * perSecond + fraction / nanosPerTick : INVALID;
  }

  private long moment(Vector vector, int row) {
    long date = read(Objects.requireNonNull(((TextVector) vector).get(row)));
    return date == DateText.INVALID ? INVALID : ticks(text.epochSecond(date, clock), text.nanos());
  }

  private long read(String cell) {
    byte[] bytes = cell.getBytes(UTF_8);
    return text.read(bytes, 0, bytes.length) ? text.day(recipe.order()) : DateText.INVALID;
  }

  private long epoch(Vector vector, int row) {
    long whole = whole(vector, row);
    double count = whole == INVALID ? number(vector, row) : (double) whole;
    int unit = recipe.epochDigits() >= 0 ? recipe.epochDigits() : EpochNumbers.digits(count);
    if (unit < 0 || !Double.isFinite(count)) {
      return INVALID;
    }
    long perSecond = Timestamps.ticksPerSecond(unit);
    if (whole != INVALID) {
      return ticks(
          Math.floorDiv(whole, perSecond),
          Math.floorMod(whole, perSecond) * Timestamps.nanosPerTick(unit));
    }
    if (vector.get(row) instanceof BigDecimal exact) {
      BigInteger ticks =
          exact.movePointRight(digits - unit).setScale(0, RoundingMode.FLOOR).toBigInteger();
      return ticks.bitLength() < Long.SIZE ? ticks.longValue() : INVALID;
    }
    // A double has no more than the microseconds of a recent time.
    return LongMath.saturatedMultiply(
        Math.round(count * 1e6 / perSecond), Timestamps.ticksPerSecond(digits - 6));
  }

  private boolean add(Part part, Vector vector, int row) {
    return switch (part.role()) {
      case EPOCH, MOMENT -> true;
      case DATE -> addDate(part.column().type(), vector, row);
      case CLOCK -> addClock(vector, row);
      case HOUR_MINUTE ->
          width(vector, row) <= 4 && addDigits(LongMath.saturatedMultiply(whole(vector, row), 100));
      case HOUR_MINUTE_SECOND -> addDigits(whole(vector, row));
      case YEAR -> {
        long given = whole(vector, row);
        yield given >= 0
            && given <= 9999
            && setDate(given < 100 ? given + (given < 69 ? 2000 : 1900) : given, 1, 1);
      }
      case MONTH -> setDate(year, whole(vector, row), 1);
      case DAY -> setDate(year, month, whole(vector, row));
      case DAY_OF_YEAR -> {
        long given = whole(vector, row);
        day += given - 1;
        yield given >= 1 && given <= (Year.isLeap(year) ? 366 : 365);
      }
      case HOUR -> width(vector, row) <= 2 && addCount(whole(vector, row), 24, NANOS_PER_HOUR);
      case MINUTE -> addCount(whole(vector, row), 59, NANOS_PER_MINUTE);
      case SECOND -> {
        double seconds = number(vector, row);
        nanos += Math.round(seconds * 1e6) * 1000;
        yield seconds >= 0 && seconds < 61;
      }
    };
  }

  private boolean addDate(Type type, Vector vector, int row) {
    if (type.kind() == Type.Kind.DATE || type.kind() == Type.Kind.TIMESTAMP) {
      long value = ((LongVector) vector).values()[row];
      day =
          type.kind() == Type.Kind.DATE
              ? value
              : Timestamps.toLocal(value, type.precision(), recipe.zone())
                  .toLocalDate()
                  .toEpochDay();
      return true;
    }
    long number = whole(vector, row);
    if (number >= 0) {
      // Each pair of digits after the eighth is the next smaller unit.
      long scale =
          number < 100_000_000L
              ? 1
              : number < 10_000_000_000L ? 100 : number < 1_000_000_000_000L ? 10_000 : 1_000_000;
      long date = number / scale;
      return date >= 1700_00_00
          && date < 2200_00_00
          && setDate(date / 10_000, date / 100 % 100, date % 100)
          && addDigits(number % scale * (1_000_000 / scale));
    }
    String cell = vector instanceof TextVector texts ? texts.get(row) : null;
    if (cell != null && !cell.equals(knownDate)) {
      knownDate = cell;
      knownDay = read(cell);
      knownDay = text.nanoOfDay() == 0 ? knownDay : DateText.INVALID;
    }
    day = knownDay;
    return cell != null && day != DateText.INVALID;
  }

  private boolean addClock(Vector vector, int row) {
    if (vector instanceof LongVector times) {
      nanos += times.values()[row];
      return true;
    }
    byte[] bytes = String.valueOf(vector.get(row)).getBytes(UTF_8);
    boolean valid = text.readClockOfDay(bytes, 0, bytes.length);
    nanos += text.nanoOfDay();
    return valid;
  }

  /** Adds a time of day that is written as hhmmss. */
  private boolean addDigits(long time) {
    return time >= 0
        && time <= 24_00_00
        && addCount(time / 10_000, 24, NANOS_PER_HOUR)
        && addCount(time / 100 % 100, 59, NANOS_PER_MINUTE)
        && addCount(time % 100, 59, Timestamps.NANOS_PER_SECOND);
  }

  private boolean addCount(long count, int most, long unit) {
    nanos += count * unit;
    return count >= 0 && count <= most;
  }

  private boolean setDate(long givenYear, long givenMonth, long givenDay) {
    if (givenMonth < 1
        || givenMonth > 12
        || givenDay < 1
        || givenDay > Month.of((int) givenMonth).length(Year.isLeap(givenYear))) {
      return false;
    }
    year = (int) givenYear;
    month = (int) givenMonth;
    day = LocalDate.of(year, month, (int) givenDay).toEpochDay();
    return true;
  }

  /** Returns the length of text, whose leading zeros count, or else 0. */
  private static int width(Vector vector, int row) {
    return vector instanceof TextVector texts ? Objects.requireNonNull(texts.get(row)).length() : 0;
  }

  private static long whole(Vector vector, int row) {
    if (vector instanceof LongVector longs) {
      return longs.values()[row];
    }
    if (vector instanceof DoubleVector doubles) {
      double value = doubles.values()[row];
      return value == Math.rint(value) && Math.abs(value) < 0x1p53 ? (long) value : INVALID;
    }
    Long parsed = vector.get(row) instanceof String cell ? Longs.tryParse(cell) : null;
    return parsed == null ? INVALID : parsed;
  }

  private static double number(Vector vector, int row) {
    Object value = vector.get(row);
    Double parsed =
        value instanceof Number given
            ? Double.valueOf(given.doubleValue())
            : Doubles.tryParse(String.valueOf(value));
    return parsed == null ? Double.NaN : parsed;
  }

  private LockstepException misfit(Part part, Vector vector, int row) {
    String value =
        Values.format(Objects.requireNonNull(vector.get(row)), part.column().type(), recipe.zone());
    return FileErrors.unreadable(
        path,
        "its time is made from %s, but %s in the column %s is not %s"
            .formatted(
                recipe.parts().stream()
                    .map(each -> Values.quote(each.column().name()))
                    .collect(Collectors.joining(", ")),
                Values.quote(value),
                Values.quote(part.column().name()),
                part.role().description()));
  }
}
