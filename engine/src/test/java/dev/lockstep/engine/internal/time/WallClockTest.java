package dev.lockstep.engine.internal.time;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.zone.ZoneOffsetTransition;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks the readings of clocks round their changes against {@code java.time}. */
class WallClockTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTC", "-08:00", "Europe/Berlin", "Australia/Lord_Howe", "Pacific/Apia"})
  void readingsAgreeWithJavaTime(String name) {
    ZoneId zone = ZoneId.of(name);
    WallClock clock = new WallClock(zone);
    Random random = new Random(1);
    for (int jump = 0; jump < 40; jump++) {
      Instant instant = Instant.ofEpochSecond(random.nextLong(-2_500_000_000L, 4_000_000_000L));
      ZoneOffsetTransition change = zone.getRules().nextTransition(instant);
      long centre = change == null ? instant.getEpochSecond() : change.toEpochSecond();
      for (int step = 0; step < 300; step++) {
        long reading = centre + 900L * random.nextInt(-100, 100) - random.nextInt(2);
        ZonedDateTime first = LocalDateTime.ofEpochSecond(reading, 0, ZoneOffset.UTC).atZone(zone);
        assertThat(reading - clock.offsetOfReading(reading), is(first.toEpochSecond()));
        assertThat(
            first.toEpochSecond() + clock.repeatsAfter(reading),
            is(first.withLaterOffsetAtOverlap().toEpochSecond()));
      }
    }
  }
}
