package dev.lockstep.adapter.internal.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.internal.time.OpenEnds;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes the profile of one column in one block. */
final class ColumnProfiler {
  /** After this many cells of text, and few of times, the rest cannot change the column's type. */
  private static final int ENOUGH_TEXTS = 16;

  private static final int LONGEST_EXAMPLE = 256;

  private final TextStream file;
  private final TextBlock block;
  private final CellText cells;
  private final RecordCutter records;
  private final boolean mayBeEpoch;
  private final ColumnProfile profile = new ColumnProfile();
  private final NumberText withPoint = new NumberText(false);
  private final NumberText withComma = new NumberText(true);
  private final TimestampText time;
  private final WallClock clock;
  private final TimeExtent extent = new TimeExtent();

  /** The last cell of a value, while the bytes are those of the block. */
  private int lastFrom;

  private int lastTo;

  /** What is told each value, if anything, and the row of the cell in hand. */
  private @Nullable SurveyedValues values;

  private int currentRow;

  ColumnProfiler(
      TextStream file,
      TextBlock block,
      RecordCutter records,
      CellText cells,
      FileOptions options,
      ZoneId zone,
      boolean mayBeEpoch) {
    this.clock = new WallClock(zone);
    this.file = file;
    this.block = block;
    this.records = records;
    this.cells = cells;
    this.mayBeEpoch = mayBeEpoch;
    this.time = new TimestampText(options, zone, false);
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

  /** Does the same as {@link #add(Cells)}, and keeps the cells' values. */
  void add(Cells column, SurveyedValues kept, Supplier<ColumnDecoder> texts) {
    values = kept;
    kept.begin(column.rows());
    add(column);
    kept.end(column, profile.texts > 0, texts);
    values = null;
  }

  void add(Cells column) {
    byte[] bytes = column.bytes();
    int unfinishedEnd = bytes == block.bytes() && block.isUnfinished() ? block.length() : -1;
    for (int row = 0; row < column.rows() && profile.texts < ENOUGH_TEXTS + profile.times; row++) {
      int from = column.from(row);
      int to = column.to(row);
      currentRow = row;
      boolean isNull = cells.isNull(bytes, from, to);
      if (isNull && values != null) {
        values.addNull(row);
      }
      if (isNull || (to == unfinishedEnd && isCutShort(bytes, from, to))) {
        continue;
      }
      boolean added =
          profile.times > 0
              ? addTime(bytes, from, to) || addNumber(bytes, from, to)
              : addNumber(bytes, from, to) || addTime(bytes, from, to);
      if (added || addOther(bytes, from, to)) {
        lastFrom = from;
        lastTo = to;
      }
    }
  }

  /**
   * Returns whether the file's very last cell is only the start of a value like those above it. It
   * must not change the column's type; reading the column reports it.
   */
  private boolean isCutShort(byte[] bytes, int from, int to) {
    if (profile.texts > 0 || lastTo == 0 || isLikeTheOthers(Arrays.copyOfRange(bytes, from, to))) {
      return false;
    }
    String cell = CellText.raw(bytes, from, to);
    String above = CellText.raw(bytes, lastFrom, lastTo);
    return Stream.of(
                cell + "0",
                cell + "00",
                cell + above.substring(Math.min(cell.length(), above.length())))
            .anyMatch(whole -> isLikeTheOthers(whole.getBytes(UTF_8)))
        || Stream.of("true", "false", "nan", "infinity", "null")
            .anyMatch(word -> cell.length() > 1 && word.startsWith(cell.toLowerCase(Locale.ROOT)));
  }

  private boolean isLikeTheOthers(byte[] cell) {
    int end = cell.length;
    if (profile.times > 0) {
      return time.read(cell, 0, end);
    }
    if (profile.timesOfDay > 0) {
      return time.readTimeOfDay(cell, 0, end);
    }
    return cells.isPlaceholder(cell, 0, end)
        || (profile.truths > 0
            ? CellText.truth(cell, 0, end) >= 0
            : withPoint.read(cell, 0, end) || withComma.read(cell, 0, end));
  }

  private boolean addNumber(byte[] bytes, int from, int to) {
    boolean pointFits = withPoint.read(bytes, from, to);
    if (pointFits && values != null) {
      values.addNumber(currentRow, withPoint);
    }
    if (pointFits && !withPoint.hasPoint() && !withPoint.isGrouped()) {
      profile.withPoint.add(withPoint, mayBeEpoch);
      profile.withComma.add(withPoint, mayBeEpoch);
      profile.infinities += withPoint.isInfinite() ? 1 : 0;
    } else {
      boolean commaFits =
          (!pointFits || profile.withComma.readable) && withComma.read(bytes, from, to);
      if (!pointFits && !commaFits) {
        return false;
      }
      if (!pointFits) {
        noteOther(bytes, from, to);
      }
      add(profile.withPoint, withPoint, pointFits);
      add(profile.withComma, withComma, commaFits);
      if (pointFits
          && commaFits
          && profile.ambiguousNumber == null
          && withPoint.hasPoint() != withComma.hasPoint()) {
        profile.ambiguousNumber = example(bytes, from, to);
      }
    }
    if (!profile.hasBareValues) {
      noteQuotes(bytes, from);
    }
    if (profile.numbers++ == 0 && mayBeEpoch) {
      profile.firstNumber = example(bytes, from, to);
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
    long second = time.epochSecond(time.date().day(DateOrder.firstOf(orders)), clock);
    extent.add(second, time.nanos());
    if (values != null) {
      values.addTime(currentRow, second, time.nanos());
    }
    profile.reachesFar |= !OpenEnds.fitsNanoseconds(second);
    profile.hasZones |= time.hasZone();
    profile.hasClock |= time.hasClock();
    profile.fractionDigits = Math.max(profile.fractionDigits, time.fractionDigits());
    if (profile.ambiguousDate == null && time.date().isAmbiguous()) {
      profile.ambiguousDate = example(bytes, from, to);
    }
    return true;
  }

  /** Returns whether the cell is a value, rather than text or a placeholder. */
  private boolean addOther(byte[] bytes, int from, int to) {
    if (CellText.truth(bytes, from, to) >= 0) {
      profile.truths++;
      noteQuotes(bytes, from);
    } else if (time.readTimeOfDay(bytes, from, to)) {
      profile.timesOfDay++;
      profile.dotted |= time.isDotted();
    } else if (cells.isPlaceholder(bytes, from, to)) {
      profile.placeholders++;
      return false;
    } else {
      profile.texts++;
    }
    noteOther(bytes, from, to);
    return profile.texts == 0;
  }

  private void noteOther(byte[] bytes, int from, int to) {
    if (profile.firstOther == null) {
      profile.firstOther = example(bytes, from, to);
    }
  }

  private void noteQuotes(byte[] bytes, int from) {
    Quoting quoting = cells.quoting();
    profile.hasBareValues |=
        quoting.meaning() != Quoting.Meaning.STRING || !quoting.isQuoted(bytes, from);
  }

  private TextFlaw example(byte[] bytes, int from, int to) {
    return new TextFlaw(
        file,
        block.offset() + records.place(from),
        CellText.raw(bytes, from, Math.min(to, from + LONGEST_EXAMPLE)));
  }
}
