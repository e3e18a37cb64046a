package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Timestamps;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The dates and times of one SQLite column. SQLite has no type for them: each is text, a count
 * since 1970, or a Julian day. A number is an instant, and so is text with an offset.
 *
 * @param unit what the column's numbers count
 * @param onlyNumbers whether it has no other values, so that SQLite's order is that of time
 */
record SqliteTimes(Unit unit, boolean onlyNumbers) implements TimestampDecoder {
  /** The Julian days of the years 1 to 9999. */
  private static final double FIRST_JULIAN_DAY = 1_721_425.5;

  private static final double LAST_JULIAN_DAY = 5_373_484.5;

  /**
   * Counts from here up are taken to be of the next finer unit: as seconds this is the year 5138.
   */
  private static final double LARGEST_SECONDS = 1e11;

  /** Covers what a double loses, and the rounding that makes up for it. */
  private static final Duration ROUNDING = Duration.ofMillis(1);

  /** Covers any offset, and the part of a day that a date leaves out. */
  private static final Duration DATE_SLACK = Duration.ofDays(2);

  private static final int SAMPLED_ROWS = 1000;
  private static final String ISO_DATE = "'[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*'";

  /** What a number counts. */
  enum Unit {
    SECONDS(1_000_000_000L, 0),
    MILLISECONDS(1_000_000L, 0),
    MICROSECONDS(1_000L, 0),
    NANOSECONDS(1L, 0),
    JULIAN_DAYS(Timestamps.NANOS_PER_DAY, 2_440_587.5);

    private final long nanos;
    private final double epoch;

    Unit(long nanos, double epoch) {
      this.nanos = nanos;
      this.epoch = epoch;
    }

    static Unit ofDigits(int digits) {
      return List.of(SECONDS, MILLISECONDS, MICROSECONDS, NANOSECONDS).get(digits / 3);
    }

    Instant toInstant(Number count) {
      if (this == JULIAN_DAYS) {
        // SQLite's own functions keep milliseconds of these.
        return Instant.ofEpochMilli(Math.round((count.doubleValue() - epoch) * (nanos / 1e6)));
      }
      if (count instanceof Double real) {
        return Instant.EPOCH.plus(Math.round(real * (nanos / 1e3)), ChronoUnit.MICROS);
      }
      long perSecond = Timestamps.NANOS_PER_SECOND / nanos;
      return Instant.ofEpochSecond(
          Math.floorDiv(count.longValue(), perSecond),
          Math.floorMod(count.longValue(), perSecond) * nanos);
    }

    double toCount(Instant time) {
      return (time.getEpochSecond() * 1e9 + time.getNano()) / nanos + epoch;
    }
  }

  static RemoteColumn timestamp(ReportedColumn column, TableProbe table) throws SQLException {
    SqliteTimes times = survey(column, table);
    boolean hasNanoseconds =
        times.unit == Unit.NANOSECONDS || !times.onlyNumbers && textHasNanoseconds(column, table);
    return column.readAs(Type.timestamp(hasNanoseconds ? 9 : 6), times);
  }

  static RemoteColumn date(ReportedColumn column, TableProbe table) throws SQLException {
    return column.readAs(Type.DATE, survey(column, table));
  }

  /** Each question is instant if the column has an index. Numbers sort before everything else. */
  private static SqliteTimes survey(ReportedColumn column, TableProbe table) throws SQLException {
    String name = column.quoted();
    Object greatest = extreme(table, "max(" + name + ")", "");
    boolean onlyNumbers = greatest instanceof Number;
    if (table.epochDigits() != null) {
      return new SqliteTimes(Unit.ofDigits(table.epochDigits()), onlyNumbers);
    }
    Unit unit = Unit.SECONDS;
    if (extreme(table, "min(" + name + ")", "") instanceof Number least
        && (onlyNumbers ? greatest : extreme(table, "max(" + name + ")", "WHERE " + name + " < ''"))
            instanceof Number most) {
      unit = unitOf(least.doubleValue(), most.doubleValue());
    }
    return new SqliteTimes(unit, onlyNumbers);
  }

  private static @Nullable Object extreme(TableProbe table, String aggregate, String rest)
      throws SQLException {
    return table
        .ask(aggregate, rest, rows -> Optional.ofNullable(rows.next() ? rows.getObject(1) : null))
        .orElse(null);
  }

  private static Unit unitOf(double least, double most) {
    if (least >= FIRST_JULIAN_DAY && most < LAST_JULIAN_DAY) {
      return Unit.JULIAN_DAYS;
    }
    int digits = 0;
    for (double size = Math.max(-least, most);
        size >= LARGEST_SECONDS && digits < 9;
        size /= 1000) {
      digits += 3;
    }
    return Unit.ofDigits(digits);
  }

  private static boolean textHasNanoseconds(ReportedColumn column, TableProbe table)
      throws SQLException {
    return table.ask(
        column.quoted(),
        "WHERE typeof(" + column.quoted() + ") = 'text' LIMIT " + SAMPLED_ROWS,
        rows -> {
          while (rows.next()) {
            Instant time = Timestamps.tryParse(rows.getString(1), ZoneOffset.UTC);
            if (time != null && !time.equals(time.truncatedTo(ChronoUnit.MICROS))) {
              return true;
            }
          }
          return false;
        });
  }

  @Override
  public void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
      throws SQLException {
    Object value = rows.getObject(index);
    if (value == null || "".equals(value)) {
      target.addNull();
      return;
    }
    Instant time = toInstant(value, zone);
    if (time == null) {
      throw ResultColumnDecoder.unreadable(rows.getString(index), type);
    }
    if (type.kind() == Type.Kind.TIMESTAMP) {
      target.addLong(RemoteTimes.ticks(time, type));
    } else {
      // A count is of some clock's midnight, but SQLite makes the Julian day of a date in UTC.
      boolean isJulian = value instanceof Number && unit == Unit.JULIAN_DAYS;
      target.addLong(LocalDate.ofInstant(time, isJulian ? ZoneOffset.UTC : zone).toEpochDay());
    }
  }

  private @Nullable Instant toInstant(Object value, ZoneId zone) {
    try {
      if (value instanceof Number count) {
        return unit.toInstant(count);
      }
      return value instanceof String text ? Timestamps.tryParse(text, zone) : null;
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Text does not sort by time: rows may differ in their offset, or in a T before the hour. */
  @Override
  public boolean keepsOrder(ZoneId zone) {
    return onlyNumbers;
  }

  @Override
  public RemoteCondition bound(RemoteColumn column, Side side, Instant bound, ZoneId zone) {
    String test = side.compare(column.quoted(), "?");
    double count = unit.toCount(side.widen(bound, ROUNDING));
    if (onlyNumbers) {
      return RemoteCondition.of(test, count);
    }
    return RemoteCondition.of(
        "CASE WHEN typeof(%1$s) IN ('integer', 'real') THEN %2$s WHEN %1$s GLOB %3$s THEN %2$s ELSE 1 END"
            .formatted(column.quoted(), test, ISO_DATE),
        count,
        LocalDate.ofInstant(side.widen(bound, DATE_SLACK), ZoneOffset.UTC).toString());
  }

  /** The driver reports NOT NULL even through a view's outer join. */
  @Override
  public boolean trustsNotNull() {
    return false;
  }
}
