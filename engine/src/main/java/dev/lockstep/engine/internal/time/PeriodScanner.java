package dev.lockstep.engine.internal.time;

import com.google.common.base.Strings;
import com.google.common.collect.Comparators;
import com.google.common.collect.Range;
import com.google.common.collect.Sets;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.time.PeriodDates.Stretch;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Expands {@code date [T time] [@zone] [#days] [;length [;step;count]]} into ranges of time. Lists
 * and brackets are taken apart here, and what is left goes to {@link PeriodDates}.
 */
final class PeriodScanner {
  private static final int MOST_RANGES = 100_000;
  private static final int MOST_BRACKETS = 1_000;
  private static final Pattern NUMBERS = Pattern.compile("(\\d{1,9})(?: *\\.\\. *(\\d{1,9}))?");
  private static final Set<DayOfWeek> EVERY_DAY = Set.of(DayOfWeek.values());
  private static final Set<DayOfWeek> WORKDAYS = EnumSet.range(DayOfWeek.MONDAY, DayOfWeek.FRIDAY);

  private final String text;
  private final Instant now;
  private final ZoneId usualZone;
  private final List<Range<Instant>> ranges = new ArrayList<>();
  private int steps;

  /** What follows a date, or the list that the date is in. */
  private record Suffix(
      @Nullable String time, ZoneId zone, Set<DayOfWeek> days, @Nullable String length) {}

  PeriodScanner(String text, Instant now, ZoneId usualZone) {
    this.text = text;
    this.now = now;
    this.usualZone = usualZone;
  }

  List<Range<Instant>> ranges() {
    try {
      if (text.chars().filter(c -> c == '[').count() > MOST_BRACKETS) {
        throw new DateTimeException("it has more than " + MOST_BRACKETS + " brackets");
      }
      entry(text, new Suffix(null, usualZone, EVERY_DAY, null));
      return ranges;
    } catch (DateTimeException | ArithmeticException e) {
      String cause = e instanceof DateTimeException ? e.getMessage() : "it is out of range";
      throw new LockstepException(
          Code.INVALID_VALUE, Values.quote(text) + " is not a valid period: " + cause);
    }
  }

  private void entry(String entry, Suffix outer) {
    List<String> length = split(entry, ';', 2);
    List<String> days = split(length.get(0), '#', 2);
    List<String> zone = split(days.get(0), '@', 2);
    List<String> time = split(zone.get(0), 'T', 2);
    Suffix suffix =
        new Suffix(
            time.size() > 1 ? time.get(1) : outer.time(),
            zone.size() > 1 ? zone(zone.get(1)) : outer.zone(),
            days.size() > 1 ? days(days.get(1)) : outer.days(),
            length.size() > 1 ? length.get(1) : outer.length());
    String date = time.get(0);
    if (isList(date)) {
      items(date).forEach(item -> entry(item, suffix));
    } else {
      expand(date, each -> date(each, suffix));
    }
  }

  private void date(String date, Suffix suffix) {
    ZonedDateTime clock = now.atZone(suffix.zone());
    int dots = date.indexOf("..");
    Stretch first = PeriodDates.date(dots < 0 ? date : date.substring(0, dots).strip(), clock);
    Stretch last = dots < 0 ? first : PeriodDates.date(date.substring(dots + 2).strip(), clock);
    boolean wholeDays = first.offset() == null && last.offset() == null;
    Set<DayOfWeek> days =
        dots >= 0 && wholeDays && date.endsWith("bd")
            ? Sets.intersection(suffix.days(), WORKDAYS)
            : suffix.days();
    Suffix kept = new Suffix(suffix.time(), suffix.zone(), days, suffix.length());
    if (suffix.time() == null && suffix.length() == null) {
      addDays(first, last, kept);
    } else if (suffix.time() == null && dots < 0) {
      add(first, kept);
    } else if (wholeDays) {
      forEachDay(first, last, day -> day(day, kept));
    } else {
      throw new DateTimeException("only whole days take a time of day, or a length for each");
    }
  }

  /** Adds what lies on the days that are kept. */
  private void addDays(Stretch first, Stretch last, Suffix suffix) {
    Instant start = start(first, suffix.zone());
    Instant end = end(last, suffix.zone());
    if (suffix.days().equals(EVERY_DAY)) {
      add(start, end);
      return;
    }
    forEachDay(
        first,
        last,
        day -> {
          if (suffix.days().contains(day.getDayOfWeek())) {
            add(
                Comparators.max(start, day.atStartOfDay(suffix.zone()).toInstant()),
                Comparators.min(end, day.plusDays(1).atStartOfDay(suffix.zone()).toInstant()));
          }
        });
  }

  private void forEachDay(Stretch first, Stretch last, Consumer<LocalDate> action) {
    for (LocalDate day = first.start().toLocalDate();
        day.atStartOfDay().isBefore(last.end());
        day = day.plusDays(1)) {
      step();
      action.accept(day);
    }
  }

  private void day(LocalDate day, Suffix suffix) {
    String times = suffix.time();
    if (times == null) {
      add(Stretch.of(day, ChronoUnit.DAYS), suffix);
      return;
    }
    boolean listed = isList(times) && times.contains(":");
    for (String item : listed ? items(times) : List.of(times)) {
      List<String> parts = split(item, '@', 2);
      ZoneId zone = parts.size() > 1 ? zone(parts.get(1)) : suffix.zone();
      Suffix zoned = new Suffix(null, zone, suffix.days(), suffix.length());
      expand(parts.get(0), time -> add(PeriodDates.time(day, time, zone), zoned));
    }
  }

  /**
   * Adds a stretch, or the ranges that a length makes of it, if it starts on a day that is kept.
   */
  private void add(Stretch stretch, Suffix suffix) {
    List<String> lengths = suffix.length() == null ? List.of() : split(suffix.length(), ';', 4);
    boolean repeats = lengths.size() == 3 && lengths.get(2).matches("0*[1-9]\\d{0,8}");
    if (lengths.size() > 1 && !repeats) {
      throw new DateTimeException("write start;length, or start;length;step;count");
    }
    LocalDateTime start = stretch.start();
    for (int left = repeats ? Integer.parseInt(lengths.get(2)) : 1; left > 0; left--) {
      LocalDateTime end =
          lengths.isEmpty() ? stretch.end() : PeriodDates.plus(start, lengths.get(0));
      if (end.isBefore(start)) {
        throw new DateTimeException("a length cannot be negative");
      }
      if (suffix.days().contains(start.getDayOfWeek())) {
        Stretch each = outOfGap(new Stretch(start, end, stretch.offset()), suffix.zone());
        add(start(each, suffix.zone()), end(each, suffix.zone()));
      }
      if (repeats) {
        step();
        start = PeriodDates.plus(start, lengths.get(1));
      }
    }
  }

  private void add(Instant start, Instant end) {
    if (start.isBefore(end)) {
      ranges.add(Range.closedOpen(start, end));
    }
  }

  /** A stretch that starts at a time that the clocks skip starts when they have jumped. */
  private static Stretch outOfGap(Stretch stretch, ZoneId zone) {
    ZoneOffsetTransition change = zone.getRules().getTransition(stretch.start());
    if (stretch.offset() != null || change == null || !change.isGap()) {
      return stretch;
    }
    Duration delay = Duration.between(stretch.start(), change.getDateTimeAfter());
    return new Stretch(change.getDateTimeAfter(), stretch.end().plus(delay), null);
  }

  private static Instant start(Stretch stretch, ZoneId zone) {
    return stretch.start().atZone(stretch.offset() == null ? zone : stretch.offset()).toInstant();
  }

  /** Where the clocks repeat an hour, a stretch ends the first time round, unless a day does. */
  private static Instant end(Stretch stretch, ZoneId zone) {
    if (stretch.offset() != null) {
      return stretch.end().toInstant(stretch.offset());
    }
    LocalDateTime last = stretch.end().minusNanos(1);
    ZoneOffsetTransition change = zone.getRules().getTransition(last);
    if (change != null && change.isGap()) {
      return change.getInstant();
    }
    return stretch.end().toLocalTime().equals(LocalTime.MIDNIGHT)
        ? stretch.end().atZone(zone).toInstant()
        : last.atZone(zone).toInstant().plusNanos(1);
  }

  /** Hands over a text once for each choice of a number in each of its brackets. */
  private void expand(String part, Consumer<String> action) {
    step();
    int open = part.indexOf('[');
    if (open < 0) {
      action.accept(part);
      return;
    }
    int close = part.indexOf(']', open);
    for (String item : split(part.substring(open + 1, close), ',', Integer.MAX_VALUE)) {
      Matcher numbers = NUMBERS.matcher(item);
      if (!numbers.matches()) {
        throw new DateTimeException("brackets hold numbers and their ranges, as in [1,5..7]");
      }
      int first = Integer.parseInt(numbers.group(1));
      int last = numbers.group(2) == null ? first : Integer.parseInt(numbers.group(2));
      if (last < first) {
        throw new DateTimeException("the range " + item + " must ascend");
      }
      for (int number = first; number <= last; number++) {
        String digits = Strings.padStart(Integer.toString(number), numbers.group(1).length(), '0');
        expand(part.substring(0, open) + digits + part.substring(close + 1), action);
      }
    }
  }

  private void step() {
    if (++steps > 2 * MOST_RANGES || ranges.size() > MOST_RANGES) {
      throw new DateTimeException("it has more than " + MOST_RANGES + " ranges");
    }
  }

  private static ZoneId zone(String name) {
    ZoneId zone = ZoneNames.find(name);
    if (zone == null) {
      throw new DateTimeException(ZoneNames.unknown(name));
    }
    return zone;
  }

  private static Set<DayOfWeek> days(String names) {
    Set<DayOfWeek> days = EnumSet.noneOf(DayOfWeek.class);
    for (String name : split(names.toUpperCase(Locale.ROOT), ',', Integer.MAX_VALUE)) {
      switch (name) {
        case "WORKDAY", "WD" -> days.addAll(WORKDAYS);
        case "WEEKEND" -> days.addAll(Sets.difference(EVERY_DAY, WORKDAYS));
        default -> days.add(dayNamed(name));
      }
    }
    return days;
  }

  private static DayOfWeek dayNamed(String name) {
    for (DayOfWeek day : DayOfWeek.values()) {
      if (name.length() >= 3 && day.name().startsWith(name)) {
        return day;
      }
    }
    throw new DateTimeException(
        "after # come workday, weekend or days such as Mon,Wed; exchanges' calendars are not"
            + " supported");
  }

  /** Returns whether the first bracket of a part closes at its end. */
  private static boolean isList(String part) {
    int depth = 0;
    for (int i = 0; i < part.length(); i++) {
      depth += part.charAt(i) == '[' ? 1 : part.charAt(i) == ']' ? -1 : 0;
      if (depth == 0) {
        return i > 0 && i == part.length() - 1;
      }
    }
    return false;
  }

  /** A comma before a letter goes on with an item's days. */
  private static List<String> items(String list) {
    List<String> items = new ArrayList<>();
    for (String item : split(list.substring(1, list.length() - 1), ',', Integer.MAX_VALUE)) {
      boolean goesOn = !items.isEmpty() && !item.isEmpty() && Character.isLetter(item.charAt(0));
      items.add(goesOn ? items.remove(items.size() - 1) + "," + item : item);
    }
    return items;
  }

  /** Splits outside brackets. A T separates only before a time, since it is also a unit. */
  private static List<String> split(String part, char separator, int mostPieces) {
    List<String> pieces = new ArrayList<>();
    int depth = 0;
    int start = 0;
    for (int i = 0; i < part.length() && depth >= 0; i++) {
      char c = part.charAt(i);
      depth += c == '[' ? 1 : c == ']' ? -1 : 0;
      char next = i + 1 < part.length() ? part.charAt(i + 1) : ' ';
      if (c == separator
          && depth == 0
          && pieces.size() + 1 < mostPieces
          && (c != 'T' || next == '[' || Character.isDigit(next))) {
        pieces.add(part.substring(start, i).strip());
        start = i + 1;
      }
    }
    if (depth != 0) {
      throw new DateTimeException("its brackets do not pair up");
    }
    pieces.add(part.substring(start).strip());
    return pieces;
  }
}
