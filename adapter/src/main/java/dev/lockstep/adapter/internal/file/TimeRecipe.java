package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.text.DateOrder;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a row's time is made from its other columns.
 *
 * @param zone that of the dates and clocks
 * @param order that of day and month in text, if it is known
 * @param epochDigits those of the unit of an epoch number, or -1 to tell it by the number's size
 */
record TimeRecipe(
    List<Part> parts,
    Type type,
    ZoneId zone,
    @Nullable DateOrder order,
    int epochDigits,
    FileOptions options) {
  /** The hidden column that has the result. */
  static final String COLUMN = "_rowts";

  /** A column of the table, and what it gives. */
  record Part(Role role, int index, Column column) {}

  /** What a column says of the time. */
  enum Role {
    EPOCH("a count since 1970 whose size tells its unit; set epoch_unit"),
    /** Text with a date, a time and perhaps an offset. */
    MOMENT("a timestamp"),
    /** A DATE, the day of a TIMESTAMP, text, or digits from the year on, as in 2024013123. */
    DATE("a date; date_order may help"),
    /** A TIME, or text. */
    CLOCK("a time of day"),
    HOUR_MINUTE("an hour and a minute"),
    HOUR_MINUTE_SECOND("an hour, a minute and a second"),
    YEAR("a year"),
    MONTH("a month"),
    DAY("a day of its month"),
    DAY_OF_YEAR("a day of its year"),
    HOUR("an hour"),
    MINUTE("a minute"),
    SECOND("a second");

    private final String description;

    Role(String description) {
      this.description = description;
    }

    String description() {
      return description;
    }
  }

  int[] columns() {
    return parts.stream().mapToInt(Part::index).toArray();
  }

  /** Returns whether the times are what a clock showed, with no offset. */
  boolean isLocal() {
    return parts.size() > 1;
  }

  TimeRecipe with(Type other) {
    return new TimeRecipe(parts, other, zone, order, epochDigits, options);
  }
}
