package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.parser.DurationLiteral;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How rows are cut into windows, apart from the columns that it takes. It prints as SQL. */
public sealed interface WindowClause {
  /**
   * Windows that begin at regular times.
   *
   * @param zone the zone on whose clocks the windows lie, or null if they lie on UTC
   */
  record Interval(
      DurationLiteral size,
      DurationLiteral step,
      DurationLiteral offset,
      @Nullable ZoneId zone,
      boolean startsAtFirstRow)
      implements WindowClause {

    public boolean overlaps() {
      return size.amount() != step.amount();
    }

    @Override
    public String toString() {
      return "INTERVAL("
          + show(size)
          + (offset.amount() == 0 ? "" : ", " + show(offset))
          + ")"
          + (overlaps() ? " SLIDING(" + show(step) + ")" : "")
          + (zone == null ? "" : " in " + zone)
          + (startsAtFirstRow ? " from the first row" : "");
    }

    private static String show(DurationLiteral length) {
      List<String> names = List.of("ns", "us", "ms", "s", "m", "h", "d", "w", "mo");
      DurationLiteral.Unit[] units = DurationLiteral.Unit.values();
      DurationLiteral.Unit greatest =
          length.unit().compareTo(DurationLiteral.Unit.DAY) < 0
              ? DurationLiteral.Unit.HOUR
              : length.unit().isCalendar() ? DurationLiteral.Unit.MONTH : DurationLiteral.Unit.DAY;
      int unit = Arrays.asList(units).indexOf(greatest);
      while (length.amount() % units[unit].size() != 0) {
        unit--;
      }
      return length.amount() / units[unit].size() + names.get(unit);
    }
  }

  /** A window of {@code size} rows begins at every {@code step}th row. */
  record Count(long size, long step) implements WindowClause {
    @Override
    public String toString() {
      return "COUNT_WINDOW(" + size + ", " + step + ")";
    }
  }

  /** A window ends at a gap of more than so many ticks. */
  record Session(long gap) implements WindowClause {
    @Override
    public String toString() {
      return "SESSION(" + gap + ")";
    }
  }

  /** A window ends when one column changes; {@code extend} is 0, 1 or 2, as in SQL. */
  record State(int extend) implements WindowClause {
    @Override
    public String toString() {
      return "STATE_WINDOW(" + extend + ")";
    }
  }

  /** One BOOLEAN column opens a window, and another closes it. */
  record Event() implements WindowClause {
    @Override
    public String toString() {
      return "EVENT_WINDOW";
    }
  }
}
