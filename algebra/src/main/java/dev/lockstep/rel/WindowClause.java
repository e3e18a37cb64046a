package dev.lockstep.rel;

import dev.lockstep.engine.internal.time.Span;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import org.jspecify.annotations.Nullable;

/** How rows are cut into windows, apart from the columns that it takes. It prints as SQL. */
public sealed interface WindowClause {
  /**
   * Windows that begin at regular times. Each length is a {@link java.time.Duration}, or a {@link
   * java.time.Period} of either days or months, which follow the calendar.
   *
   * @param zone the zone on whose clocks the windows lie, or null if they lie on UTC
   */
  record Interval(
      TemporalAmount size,
      TemporalAmount step,
      TemporalAmount offset,
      @Nullable ZoneId zone,
      boolean startsAtFirstRow)
      implements WindowClause {

    public boolean overlaps() {
      return Span.of(size).usualTicks(9) != Span.of(step).usualTicks(9);
    }

    @Override
    public String toString() {
      return "INTERVAL("
          + Span.of(size)
          + (Span.of(offset).amount() == 0 ? "" : ", " + Span.of(offset))
          + ")"
          + (!Span.of(size).equals(Span.of(step)) ? " SLIDING(" + Span.of(step) + ")" : "")
          + (zone == null ? "" : " in " + zone)
          + (startsAtFirstRow ? " from the first row" : "");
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

  /** A window ends when one of its columns changes; {@code extend} is 0, 1 or 2, as in SQL. */
  record State(int extend) implements WindowClause {
    @Override
    public String toString() {
      return "STATE_WINDOW(" + extend + ")";
    }
  }

  /** One BOOLEAN column opens a window, and another closes it, each after a streak of rows. */
  record Event(Streak opening, Streak closing) implements WindowClause {
    /** Creates the window that a single row opens or closes. */
    public Event() {
      this(Streak.ONE_ROW, Streak.ONE_ROW);
    }

    @Override
    public String toString() {
      return "EVENT_WINDOW" + (equals(new Event()) ? "" : "(" + opening + ", " + closing + ")");
    }
  }

  /** For how long a condition must hold: for so many rows and ticks, or for either. */
  record Streak(long rows, long ticks, boolean either) {
    public static final Streak ONE_ROW = new Streak(1, 0, false);

    @Override
    public String toString() {
      return rows + (either ? "_rows_or_" : "_rows_and_") + ticks;
    }
  }
}
