package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import java.io.IOException;
import java.nio.file.Files;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Reads what pyarrow and pandas write. */
class ArrowReadTest extends FileFixture {
  @ParameterizedTest
  @ValueSource(strings = {"types.arrow", "types.arrows"})
  void readsEveryTypeAndLeavesOutLists(String name) {
    assertThat(
        show(tables(ZoneId.of("Europe/Paris")).open(pyarrow(name), null, Map.of())),
        is(
            """
        view VARCHAR, truth BOOLEAN, tiny TINYINT, unsigned DECIMAL(20, 0), half REAL, \
        money DECIMAL(38, 2), large VARCHAR, label VARCHAR, raw VARBINARY, day DATE, clock TIME, \
        local TIMESTAMP(3), instant TIMESTAMP(9), length DURATION, interval DURATION, s.x DOUBLE, \
        nothing INTEGER
        longer than twelve bytes|true|-8|18446744073709551615|1.5|-12.50|é|north|00ff|1969-12-31|\
        01:02:03|2024-01-31 22:04:05.000|2024-01-31 23:04:05.123456789|00:00:01.500|\
        1 day 00:00:00.000000005|1.5|NULL
        """
                + "NULL|".repeat(16)
                + "NULL"));
  }

  @Test
  void lz4BlocksMayBuildOnEachOther() {
    assertThat(
        rows(open(pyarrow("linked.feather"))),
        is(IntStream.range(0, 20_000).mapToObj(row -> String.valueOf(row % 100)).toList()));
  }

  @Test
  void aStreamMayExtendAndReplaceItsDictionaries() {
    assertThat(rows(open(pyarrow("deltas.arrows"))), contains("a", "b", "a", "z"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"frame.feather", "frame.parquet"})
  void aDataFrameKeepsItsIndexAsTheTimeAndItsDurations(String name) {
    assertThat(times(pyarrow(name), "UTC"), is("2024-01-31 23:04:05"));
    assertThat(
        show(open(name)), allOf(containsString("wait DURATION"), containsString("|00:01:30|")));
  }

  @Test
  void damagedFilesAreNamed() throws IOException {
    for (String name : List.of("types.arrow", "types.arrows")) {
      byte[] whole = Files.readAllBytes(folder.resolve(pyarrow(name)));
      Source source = open(name);
      file(name, Arrays.copyOf(whole, whole.length - 20));
      assertThat(failure(() -> rows(source)), containsString("it changed while the query"));
      assertThat(
          failure(() -> open(name)), allOf(containsString(name), containsString("truncated")));
    }
    assertThat(failure(() -> open(file("a.feather", "FEA1...."))), containsString("version 1"));
    assertThat(failure(() -> open(file("a.arrow", "a,b\n"))), containsString("not an Arrow file"));
  }
}
