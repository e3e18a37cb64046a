package dev.lockstep.engine.internal.time;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Buckets, in zones that skip midnight, half an hour and a whole day. */
class TimeGridTest {
  private static final long HOUR = 3_600_000_000_000L;

  @ParameterizedTest
  @ValueSource(
      strings = {"UTC", "+05:45", "America/Sao_Paulo", "Australia/Lord_Howe", "Pacific/Apia"})
  void daysAndMonthsStartAtLocalMidnight(ZoneId zone) {
    TimeGrid days = TimeGrid.of(Span.days(1), Span.ZERO, 3, zone);
    TimeGrid quarters = TimeGrid.of(Span.months(3), Span.ZERO, 3, zone);
    long first = millis("2011-09-01T00:00:00Z");
    for (long time = first; time < first + 200 * 86_400_000L; time += 5 * 3_600_000L) {
      LocalDate date = LocalDate.ofInstant(Instant.ofEpochMilli(time), zone);
      assertThat(days.floor(time), is(start(date, zone)));
      assertThat(days.next(time), is(start(date.plusDays(1), zone)));
      LocalDate quarter = date.withDayOfMonth(1).minusMonths((date.getMonthValue() - 1) % 3);
      assertThat(quarters.floor(time), is(start(quarter, zone)));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTC", "America/New_York"})
  void everyTimeLiesInItsBucketWhetherTakenAloneOrInBulk(ZoneId zone) {
    Random random = new Random(1);
    for (Span size :
        List.of(
            Span.nanos(1_000_000),
            Span.nanos(1_000_000_000),
            Span.nanos(7 * HOUR),
            Span.days(7),
            Span.months(5))) {
      for (Span offset : List.of(Span.ZERO, Span.nanos(5 * HOUR / 2 + 1_000), Span.days(3))) {
        TimeGrid grid = TimeGrid.of(size, offset, 6, zone);
        long[] times =
            random.longs(300, random.nextBoolean() ? 0 : -(1L << 51), 1L << 51).toArray();
        long[] floors = new long[times.length];
        grid.floor(times, floors, times.length);
        for (int i = 0; i < times.length; i++) {
          assertThat(floors[i], lessThanOrEqualTo(times[i]));
          assertThat(floors[i], is(grid.start(grid.index(times[i]))));
          assertThat(grid.next(times[i]), greaterThan(times[i]));
          assertThat(grid.floor(grid.next(times[i]) - 1), is(floors[i]));
        }
      }
    }
  }

  @Test
  void monthsFromThe31stReturnToThe31st() {
    TimeGrid grid =
        TimeGrid.through(millis("2024-01-31T06:00:00Z"), Span.months(1), 3, ZoneOffset.UTC);
    assertThat(grid.floor(millis("2024-03-30T00:00:00Z")), is(millis("2024-02-29T06:00:00Z")));
    assertThat(grid.next(millis("2024-03-30T00:00:00Z")), is(millis("2024-03-31T06:00:00Z")));
  }

  @Test
  void boundsBeyondTheRangeOfALongBecomeItsEnds() {
    for (int digits : new int[] {3, 9}) {
      for (Span size : List.of(Span.nanos(HOUR), Span.days(1), Span.months(1))) {
        TimeGrid grid = TimeGrid.of(size, Span.ZERO, digits, ZoneId.of("Europe/Berlin"));
        assertThat(grid.floor(Long.MIN_VALUE), is(Long.MIN_VALUE));
        assertThat(grid.next(Long.MAX_VALUE - 1), is(Long.MAX_VALUE));
        assertThat(size.addTo(Long.MAX_VALUE - 1, digits, ZoneOffset.UTC), is(Long.MAX_VALUE));
      }
    }
  }

  private static long start(LocalDate date, ZoneId zone) {
    return date.atStartOfDay(zone).toInstant().toEpochMilli();
  }

  private static long millis(String instant) {
    return Instant.parse(instant).toEpochMilli();
  }
}
