package dev.lockstep.adapter.internal.text;

import static dev.lockstep.engine.internal.time.Timestamps.SECONDS_PER_DAY;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.LittleEndian;
import dev.lockstep.adapter.internal.io.WrittenZones;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.WallClock;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalQueries;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a date, with or without a time and an offset, from bytes, and describes the last one that
 * it read. It allocates nothing for the usual spellings.
 */
public final class TimestampText {
  /** The length of {@code 2024-01-31 23:59}. */
  private static final int MINUTE_LENGTH = 16;

  private static final int NO_OFFSET = Integer.MIN_VALUE;

  private final List<DateTimeFormatter> formats;
  private final ZoneId zone;
  private final boolean expected;
  private final CellCursor text = new CellCursor();
  private final DateText date = new DateText();

  private int secondOfDay;
  private int nanos;
  private int fractionDigits;
  private boolean hasClock;
  private boolean dotted;
  private int offset;
  private @Nullable ZoneId namedZone;

  // The last name of a zone after a time, and the last zone's clock.
  private String knownName = "";
  private @Nullable ZoneId knownZone;
  private @Nullable ZoneId clockZone;
  private @Nullable WallClock namedClock;

  // Neighbouring rows mostly start with the same date, hour and minute, which are read once.
  private long knownStart;
  private long knownEnd;
  private int knownMinute = -1;

  /**
   * Tries the formats of the options first.
   *
   * @param zone tells the meaning of an abbreviation that has several
   * @param expected whether the cells are known to be times, so that doubtful spellings are too
   */
  public TimestampText(FileOptions options, ZoneId zone, boolean expected) {
    this.formats = TimeFormats.of(options);
    this.zone = zone;
    this.expected = expected;
  }

  /** Returns whether some bytes are a date or a timestamp. */
  public boolean read(byte[] bytes, int from, int to) {
    for (int i = 0; i < formats.size(); i++) {
      if (readFormatted(formats.get(i), CellText.raw(bytes, from, to).strip())) {
        return true;
      }
    }
    boolean found = scan(bytes, from, to);
    if (!found) {
      byte[] simple = CellText.simplify(bytes, from, to, ' ');
      found = simple != null && scan(simple, 0, simple.length);
    }
    // Beside a given format, only spellings that leave nothing to guess are taken.
    return found && (formats.isEmpty() || (date.orders() == DateOrder.ALL && !date.isAmbiguous()));
  }

  /** Returns whether some bytes are a time of day, such as 9:00, 9:00 AM or 09.00.00. */
  public boolean readTimeOfDay(byte[] bytes, int from, int to) {
    return readClockOfDay(bytes, from, to) && secondOfDay < SECONDS_PER_DAY;
  }

  /** Does the same, and also takes the 24:00 that ends a day. */
  public boolean readClockOfDay(byte[] bytes, int from, int to) {
    text.reset(bytes, from, to);
    return readClock(false) && text.atEnd();
  }

  /** Returns whether the last time of day had dots, as a version number does too. */
  boolean isDotted() {
    return dotted;
  }

  /** Returns whether the last timestamp gave its own offset or zone. */
  boolean hasZone() {
    return offset != NO_OFFSET || namedZone != null;
  }

  /** Returns the last date as days since 1970, or {@link DateText#INVALID} if that is in doubt. */
  public long day(@Nullable DateOrder order) {
    return order != null
        ? date.day(order)
        : date.isAmbiguous() ? DateText.INVALID : date.day(DateOrder.firstOf(date.orders()));
  }

  DateText date() {
    return date;
  }

  public boolean hasClock() {
    return hasClock;
  }

  int fractionDigits() {
    return fractionDigits;
  }

  public int nanos() {
    return nanos;
  }

  public long nanoOfDay() {
    return secondOfDay * Timestamps.NANOS_PER_SECOND + nanos;
  }

  /** Returns the seconds since 1970, given the day, and the clock for a time without an offset. */
  public long epochSecond(long day, WallClock clock) {
    long local = day * SECONDS_PER_DAY + secondOfDay;
    if (offset != NO_OFFSET) {
      return local - offset;
    }
    if (namedZone == null) {
      return local - clock.offsetOfReading(local);
    }
    if (namedClock == null || !namedZone.equals(clockZone)) {
      clockZone = namedZone;
      namedClock = new WallClock(namedZone);
    }
    return local - namedClock.offsetOfReading(local);
  }

  private boolean scan(byte[] bytes, int from, int to) {
    offset = NO_OFFSET;
    namedZone = null;
    if (knownMinute >= 0
        && to - from >= MINUTE_LENGTH
        && LittleEndian.getLong(bytes, from) == knownStart
        && LittleEndian.getLong(bytes, from + Long.BYTES) == knownEnd) {
      text.reset(bytes, from + MINUTE_LENGTH, to);
      if (readSeconds(knownMinute, text.accept(':')) && (text.atEnd() || readOffset())) {
        return true;
      }
    }
    knownMinute = -1;
    text.reset(bytes, from, to);
    if (!date.read(text, expected)) {
      return false;
    }
    hasClock = !text.atEnd();
    if (!hasClock) {
      secondOfDay = 0;
      nanos = 0;
      fractionDigits = 0;
      return expected || !date.isCompact();
    }
    if (!text.skipAny(" ,T_:")) {
      return false;
    }
    int hourStart = text.position();
    if (!readClock(date.isCompact())) {
      return false;
    }
    boolean endsAtMinute = hourStart + 5 == from + MINUTE_LENGTH && bytes[hourStart + 2] == ':';
    boolean twelveHour = (bytes[text.position() - 1] | 0x20) == 'm';
    if (endsAtMinute && !twelveHour && secondOfDay < SECONDS_PER_DAY) {
      knownStart = LittleEndian.getLong(bytes, from);
      knownEnd = LittleEndian.getLong(bytes, from + Long.BYTES);
      knownMinute = secondOfDay / 60;
    }
    return text.atEnd() || readOffset();
  }

  private boolean readClock(boolean compact) {
    int hour = text.number(compact ? 2 : 1, 2);
    boolean colons = text.accept(':');
    dotted = !colons && text.accept('.');
    int minute = colons || dotted || compact ? text.number(2, 2) : -1;
    boolean seconds = colons ? text.accept(':') : dotted ? text.accept('.') : text.atDigit();
    if (hour < 0
        || minute < 0
        || minute > 59
        || (dotted && !seconds)
        || !readSeconds(60 * hour + minute, seconds)) {
      return false;
    }
    text.skipAny(" ");
    boolean morning = text.acceptWord("am");
    if (morning || text.acceptWord("pm")) {
      secondOfDay += 3600 * (hour % 12 - hour + (morning ? 0 : 12));
      return hour >= 1 && hour <= 12;
    }
    // ISO 8601 lets 24:00 stand for the end of a day.
    return hour < 24 || (secondOfDay == SECONDS_PER_DAY && nanos == 0);
  }

  private boolean readSeconds(int minuteOfDay, boolean present) {
    int second = 0;
    nanos = 0;
    fractionDigits = 0;
    if (present) {
      second = text.number(2, 2);
      if (text.accept('.') || text.accept(',')) {
        int start = text.position();
        int fraction = text.number(1, 9);
        fractionDigits = text.position() - start;
        nanos = fraction * (int) Timestamps.nanosPerTick(fractionDigits);
        while (fractionDigits == 9 && text.peek() == '0') {
          text.accept('0');
        }
      }
    }
    secondOfDay = 60 * minuteOfDay + second;
    return second >= 0 && second < 60 && nanos >= 0;
  }

  /** Reads to the end of the cell: an offset, a zone's name, or an offset and a name. */
  private boolean readOffset() {
    text.skipAny(" ");
    if (text.acceptWord("z") || text.acceptWord("utc") || text.acceptWord("gmt")) {
      offset = 0;
    }
    int sign = text.accept('-') ? -1 : text.accept('+') ? 1 : 0;
    if (sign != 0) {
      int hours = text.number(1, 2);
      int minutes = text.accept(':') || text.atDigit() ? text.number(2, 2) : 0;
      int seconds = text.accept(':') ? text.number(2, 2) : 0;
      if ((hours | minutes | seconds) < 0 || hours > 18 || minutes > 59 || seconds > 59) {
        return false;
      }
      offset = sign * (3600 * hours + 60 * minutes + seconds);
    }
    if (text.atEnd()) {
      return offset != NO_OFFSET;
    }
    String name = text.rest();
    if (offset != NO_OFFSET) {
      return name.matches("\\[[\\w/+-]+]| [A-Z]{3,5}");
    }
    if (!name.equals(knownName)) {
      knownName = name;
      knownZone = zoneNamed(name);
    }
    namedZone = knownZone;
    return namedZone != null;
  }

  private @Nullable ZoneId zoneNamed(String name) {
    try {
      return name.contains("/") ? ZoneId.of(name) : WrittenZones.ofAbbreviation(name, zone);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private boolean readFormatted(DateTimeFormatter formatter, String cell) {
    TemporalAccessor parsed;
    try {
      parsed = formatter.parse(cell);
    } catch (DateTimeException e) {
      return false;
    }
    LocalDate day = parsed.query(TemporalQueries.localDate());
    LocalTime time = parsed.query(TemporalQueries.localTime());
    knownMinute = -1;
    hasClock = time != null;
    secondOfDay = time == null ? 0 : time.toSecondOfDay();
    nanos = time == null ? 0 : (int) (time.toNanoOfDay() % Timestamps.NANOS_PER_SECOND);
    fractionDigits = nanos % 1000 == 0 ? 6 : 9;
    offset = NO_OFFSET;
    ZoneId given = parsed.query(TemporalQueries.offset());
    namedZone = given == null ? parsed.query(TemporalQueries.zone()) : given;
    return day != null && date.set(day.toEpochDay());
  }
}
