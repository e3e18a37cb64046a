package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.csv.ColumnProfile.Example;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import org.jspecify.annotations.Nullable;

/** Makes the profile of one column in one block. */
final class ColumnProfiler {
  /** After this many cells of text, and few of times, the rest cannot change the column's type. */
  private static final int ENOUGH_TEXTS = 16;

  private final TextStream file;
  private final TextBlock block;
  private final CellText cells;
  private final boolean mayBeEpoch;
  private final ColumnProfile profile = new ColumnProfile();
  private final NumberText withPoint = new NumberText(false);
  private final NumberText withComma = new NumberText(true);
  private final TimeText time;
  private final WallClock clock;
  private final TimeExtent extent = new TimeExtent();

  ColumnProfiler(
      TextStream file,
      TextBlock block,
      CellText cells,
      @Nullable DateTimeFormatter format,
      ZoneId zone,
      boolean mayBeEpoch) {
    this.clock = new WallClock(zone);
    this.file = file;
    this.block = block;
    this.cells = cells;
    this.mayBeEpoch = mayBeEpoch;
    this.time = new TimeText(format);
  }

  ColumnProfile profile() {
    return profile;
  }

  /** Returns the extent of the times, or null unless every value is one with a single reading. */
  @Nullable TimeExtent extent() {
    boolean known =
        profile.times > 0 && profile.times == profile.values() && profile.ambiguousDate == null;
    return known ? extent : null;
  }

  /** Adds the cells whose bounds are at {@code first} and every {@code stride} after it. */
  void add(int[] bounds, int first, int stride, int rows) {
    byte[] bytes = block.bytes();
    for (int row = 0; row < rows && profile.texts < ENOUGH_TEXTS + profile.times; row++) {
      int from = bounds[first + row * stride];
      int to = bounds[first + row * stride + 1];
      if (cells.isNull(bytes, from, to)) {
        continue;
      }
      boolean added =
          profile.times > 0
              ? addTime(bytes, from, to) || addNumber(bytes, from, to)
              : addNumber(bytes, from, to) || addTime(bytes, from, to);
      if (!added) {
        addOther(bytes, from, to);
      }
    }
  }

  private boolean addNumber(byte[] bytes, int from, int to) {
    boolean pointFits = withPoint.read(bytes, from, to);
    if (pointFits && !withPoint.hasPoint() && !withPoint.isGrouped()) {
      profile.withPoint.add(withPoint, mayBeEpoch);
      profile.withComma.add(withPoint, mayBeEpoch);
    } else {
      boolean commaFits =
          (!pointFits || profile.withComma.readable) && withComma.read(bytes, from, to);
      if (!pointFits && !commaFits) {
        return false;
      }
      add(profile.withPoint, withPoint, pointFits);
      add(profile.withComma, withComma, commaFits);
      if (pointFits
          && commaFits
          && profile.ambiguousNumber == null
          && withPoint.hasPoint() != withComma.hasPoint()) {
        profile.ambiguousNumber = example(from, to);
      }
    }
    if (profile.numbers++ == 0 && mayBeEpoch) {
      profile.firstNumber = example(from, to);
    }
    return true;
  }

  private void add(NumberProfile numbers, NumberText number, boolean fits) {
    if (fits) {
      numbers.add(number, mayBeEpoch);
    } else {
      numbers.readable = false;
    }
  }

  private boolean addTime(byte[] bytes, int from, int to) {
    if (!time.read(bytes, from, to)) {
      return false;
    }
    profile.times++;
    int orders = time.date().orders();
    profile.orders &= orders;
    extent.add(time.epochSecond(time.date().day(DateOrder.firstOf(orders)), clock), time.nanos());
    profile.hasClock |= time.hasClock();
    profile.fractionDigits = Math.max(profile.fractionDigits, time.fractionDigits());
    if (profile.ambiguousDate == null && time.date().isAmbiguous()) {
      profile.ambiguousDate = example(from, to);
    }
    return true;
  }

  private void addOther(byte[] bytes, int from, int to) {
    if (CellText.truth(bytes, from, to) >= 0) {
      profile.truths++;
    } else if (time.readTimeOfDay(bytes, from, to)) {
      profile.timesOfDay++;
    } else if (cells.isPlaceholder(bytes, from, to)) {
      profile.placeholders++;
    } else {
      profile.texts++;
    }
  }

  private Example example(int from, int to) {
    return new Example(file, block.offset() + from, CellText.raw(block.bytes(), from, to));
  }
}
