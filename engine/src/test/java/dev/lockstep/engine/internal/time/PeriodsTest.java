package dev.lockstep.engine.internal.time;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.common.io.Resources;
import dev.lockstep.engine.LockstepException;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Reads periods, and holds them to what QuestDB reads. */
class PeriodsTest {
  /** A Monday in UTC, and still Sunday in America. */
  private static final Instant NOW = Instant.parse("2024-04-01T02:15:00Z");

  @Test
  void rangesAreQuestDbs() throws IOException {
    List<String> differing = new ArrayList<>();
    for (String line :
        Resources.readLines(Resources.getResource("periods.txt"), StandardCharsets.UTF_8)) {
      String[] sides = line.split(" =>", -1);
      // There, an instant lasts a microsecond.
      if (sides.length == 2
          && !ranges(sides[0]).replace(".000000001", ".000001").equals(sides[1].strip())) {
        differing.add(line + ", not " + ranges(sides[0]));
      }
    }
    assertThat(String.join("\n", differing), is(""));
  }

  @Test
  void variablesFollowTheClock() {
    assertThat(ranges("$today"), is("2024-04-01/2024-04-02"));
    assertThat(
        ranges("[$YESTERDAY, $tomorrow]"), is("2024-03-31/2024-04-01 2024-04-02/2024-04-03"));
    assertThat(ranges("$today@America/New_York"), is("2024-03-31T04:00/2024-04-01T04:00"));
    assertThat(ranges("$today - 1bd"), is("2024-03-29/2024-03-30"));
    assertThat(ranges("$yesterday+5bd"), is("2024-04-05/2024-04-06"));
    assertThat(ranges("$today+11bd"), is("2024-04-16/2024-04-17"));
    assertThat(ranges("$today-1M"), is("2024-03-01/2024-03-02"));
    assertThat(ranges("$todayT09:30;1h"), is("2024-04-01T09:30/2024-04-01T10:30"));
    assertThat(ranges("$now;1h"), is("2024-04-01T02:15/2024-04-01T03:15"));
    assertThat(ranges("$now-500T..$today"), is("2024-04-01T02:14:59.5/2024-04-02"));
    assertThat(
        ranges("[$now - 26h30m..$now]@Europe/Berlin"),
        is("2024-03-30T23:45/2024-04-01T02:15:00.000000001"));
    assertThat(ranges("$today-2bd..$today+0bd"), is("2024-03-28/2024-03-30 2024-04-01/2024-04-02"));
    assertThat(
        ranges("[$today-3d..$today]T09#wd;1h"),
        is("2024-03-29T09:00/2024-03-29T10:00 2024-04-01T09:00/2024-04-01T10:00"));
    assertThat(ranges("$now..$now-1h"), is(""));
  }

  @Test
  void ticksStayWithinTheirType() {
    Periods.Ticks nanos =
        Periods.parse("[1000, 1600..1970, 2262..9000]", NOW, ZoneOffset.UTC).ticks(9);
    assertThat(List.of(nanos.first(), nanos.last()), is(List.of(Long.MIN_VALUE, Long.MAX_VALUE)));
    Periods.Ticks millis =
        Periods.parse("1970-01-01T00:00:00.00[1,3,4]", NOW, ZoneOffset.UTC).ticks(3);
    assertThat(
        LongStream.of(4, 0, 1, 5, 2, 3).filter(millis::contains).boxed().toList(),
        is(List.of(4L, 1L, 3L)));
    assertThat(
        Periods.parse("1970-01-01T00:00:00.0001", NOW, ZoneOffset.UTC).ticks(3).isEmpty(),
        is(true));
  }

  @Test
  void faultsHaveTheirCause() {
    Map.of(
            "2024-02-[28..30]", "FEBRUARY 30",
            "2024-W53", "53",
            "2024-02-[5..3]", "must ascend",
            "2024-02-[1", "do not pair up",
            "2024;1x", "no length",
            "2024;-1d", "cannot be negative",
            "2024;1s;1s;999999999", "more than 100000 ranges",
            "$then", "the variables are",
            "$now+999999999999999999y", "is not a valid period",
            "2024#XNYS", "calendars are not supported")
        .forEach(
            (text, cause) ->
                assertThat(
                    assertThrows(LockstepException.class, () -> ranges(text)).getMessage(),
                    containsString(cause)));
  }

  private static String ranges(String text) {
    return Periods.parse(text, NOW, ZoneOffset.UTC).ranges().stream()
        .map(range -> shown(range.lowerEndpoint()) + "/" + shown(range.upperEndpoint()))
        .collect(Collectors.joining(" "));
  }

  private static String shown(Instant instant) {
    return instant
        .toString()
        .replaceFirst("(\\.\\d*?)0*Z", "$1")
        .replaceFirst("((T00:00)?:00)?Z", "");
  }
}
