package dev.lockstep.engine.internal.time;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.LockstepException;
import java.math.BigInteger;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Reading, showing and comparing timestamps. */
class TimestampsTest {
  private static final ZoneId BERLIN = ZoneId.of("Europe/Berlin");

  @ParameterizedTest
  @CsvSource({
    "2024, 2023-12-31T23:00:00Z",
    "2024-7, 2024-06-30T22:00:00Z",
    "2024/2/29, 2024-02-28T23:00:00Z",
    "2024-1-2 3:4:5.6, 2024-01-02T02:04:05.600Z",
    "2024-01-02T03, 2024-01-02T02:00:00Z",
    "2024-01-02t03:04z, 2024-01-02T03:04:00Z",
    "2024-01-02 03:04:05.1234567891+08, 2024-01-01T19:04:05.123456789Z",
    "2024-01-02 03:04:05 -0530, 2024-01-02T08:34:05Z",
    "2024-01-02 03:04:05 Asia/Tokyo, 2024-01-01T18:04:05Z",
    "2024-03-31 02:30:00, 2024-03-31T01:30:00Z",
    "2024-10-27 02:30:00, 2024-10-27T00:30:00Z"
  })
  void readsEverySpelling(String text, Instant expected) {
    assertThat(Timestamps.tryParse(text, BERLIN), is(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "noon",
        "20240102",
        "24-01-02",
        "2023-02-29",
        "2024-13-01",
        "2024-01/02",
        "2024-01-02T",
        "2024-01-02 24:00",
        "2024-01-02 03:60",
        "2024-01-02 003:00",
        "2024-01-02 03:00 Mars",
        "2024-01-02 03:00+25",
        "2024-01-02 03:"
      })
  void refusesWhatIsNoTime(String text) {
    assertThat(Timestamps.tryParse(text, BERLIN), nullValue());
  }

  @Test
  void textSurvivesARoundTripToTheEndsOfTheRange() {
    for (long ticks : new long[] {Long.MIN_VALUE, -1, 0, 1, Long.MAX_VALUE}) {
      assertThat(
          Timestamps.parse(Timestamps.format(ticks, 9, ZoneOffset.UTC), 9, ZoneOffset.UTC),
          is(ticks));
    }
    assertThat(Timestamps.format(-1, 6, BERLIN), is("1970-01-01 00:59:59.999999"));
  }

  @Test
  void aTimeThatDoesNotFitNamesTheRange() {
    LockstepException failure =
        assertThrows(LockstepException.class, () -> Timestamps.parse("2300-01-01", 9, BERLIN));
    assertThat(failure.getMessage(), containsString("1677 to 2262"));
  }

  @Test
  void mixedDigitsCompareAndRoundExactly() {
    Random random = new Random(1);
    for (int i = 0; i < 10_000; i++) {
      long millis = random.nextLong() >> random.nextInt(64);
      long nanos = millis * 1_000_000 + random.nextInt(3) - 1;
      BigInteger exact = BigInteger.valueOf(millis).multiply(BigInteger.valueOf(1_000_000));
      assertThat(
          Timestamps.compare(millis, 3, nanos, 9), is(exact.compareTo(BigInteger.valueOf(nanos))));
      long ceiling = Timestamps.ceiling(nanos, 9, 3);
      assertThat(Timestamps.compare(nanos, 9, ceiling, 3) <= 0, is(true));
      assertThat(Timestamps.compare(nanos, 9, ceiling - 1, 3), is(1));
    }
  }

  @Test
  void theWallClockAgreesWithJavaTimeInAnyOrder() {
    Random random = new Random(2);
    WallClock clock = new WallClock(3, BERLIN);
    long change = Instant.parse("2024-10-27T01:00:00Z").toEpochMilli();
    for (int i = 0; i < 10_000; i++) {
      long ticks = change + (random.nextLong() >> (22 + random.nextInt(42)));
      LocalDateTime local = Timestamps.toLocal(ticks, 3, BERLIN);
      assertThat(clock.epochDay(ticks), is(local.toLocalDate().toEpochDay()));
      assertThat(clock.nanoOfDay(ticks), is(local.toLocalTime().toNanoOfDay()));
    }
  }
}
