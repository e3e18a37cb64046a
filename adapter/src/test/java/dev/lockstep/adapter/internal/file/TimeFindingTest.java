package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finds the time of a file's rows, wherever and however it is written. */
class TimeFindingTest extends FileFixture {
  /** Returns the times of some CSV text, whose lines are given between slashes with spaces. */
  private String timesOf(String text, String zone, String... options) {
    return times(file("data.csv", text.replace(" / ", "\n") + "\n"), zone, options);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      day,v / 2024-01-31,1 / ,2                                  | 2024-01-31 00:00;NULL
      born,Date / 1990-05-05,2024-01-31                          | 2024-01-31 00:00
      Date,Time / 31/01/2024,9:04                                | 2024-01-31 09:04
      Time,v,Date / 9:04 PM,1,2024-01-31                         | 2024-01-31 21:04
      Datum;Zeit / 31.01.24;18.04.05                             | 2024-01-31 18:04:05
      Date,Time / 2024-01-31,23:30 / 2024-01-31,24:00            | 2024-01-31 23:30;2024-02-01 00:00
      2024-01-31,09:04:05.123456789,1                            | 2024-01-31 09:04:05.123456789
      a,b,c,d / 2024-01-31,09:00,2024-02-01,10:00                | 2024-01-31 09:00
      Date,Time / 45322,09:04:00                                 | 2024-01-31 09:04
      Date,Time / 2024-01-31 10:00,09:04:00                      | 2024-01-31 10:00
      date,duration / 2024-01-31,01:30:00                        | 2024-01-31 00:00
      <DATE>,<TIME> / 20240131,000100 / 20240131,230405          | 2024-01-31 00:01;2024-01-31 23:04:05
      date,time / 2024-01-31,930 / 2024-01-31,1600               | 2024-01-31 09:30;2024-01-31 16:00
      date,hour / 2024-01-31,1 / 2024-01-31,24                   | 2024-01-31 01:00;2024-02-01 00:00
      date,time / 2024-01-31,morning                             | none
      MESS_DATUM,v / 202401312350,1                              | 2024-01-31 23:50
      No,year,month,day,hour,max,min / 1,2024,1,31,23,9,4        | 2024-01-31 23:00
      #YY MM DD hh mm v / 2024 01 31 23 04 1                     | 2024-01-31 23:04
      Day,Month,Year,Time / 31,1,2024,23:04                      | 2024-01-31 23:04
      year,doy,hour,minute,second / 2024,60,1,2,3.5              | 2024-02-29 01:02:03.500000
      year,month,v / 2024,2,1                                    | 2024-02-01 00:00
      year,month,day / 2024,2,30                                 | none
      y,m,v / 2024,2,1                                           | none
      Opentime,Closetime / 1706742245000,1706742304999           | 2024-01-31 23:04:05
      ts_recv,ts_event / 1706742245000000009,1706742245000000001 | 2024-01-31 23:04:05.000000001
      stamp / 1706742245000 / 1706742246000000                   | 2024-01-31 23:04:05;2024-01-31 23:04:06
      1706742245.25,1 / 1706742246,2                             | 2024-01-31 23:04:05.250000;2024-01-31 23:04:06
      1706742246,1 / 1706742245,2                                | none
      uptime,id,runtime / 1706742245,1706742245,1706742245       | none
      _start,_time / 2024-01-01 00:00,2024-01-31 23:04           | 2024-01-31 23:04
      `"Time, GMT-05:00",v / 2024-01-31 18:04,1`                 | 2024-01-31 23:04
      Time (Asia/Tokyo),v / 2024-02-01 08:04,1                   | 2024-01-31 23:04
      Date,Time (ET) / 2024-07-31,19:04                          | 2024-07-31 23:04
      From (CET/CEST),v / 2024-07-31 23:04,1                     | 2024-07-31 21:04
      ts,v / UTC+1,kW / 2024-01-31 23:04,1                       | 2024-01-31 22:04
      ts (UTC+1),v / 2024-01-31 23:04Z,1                         | 2024-01-31 23:04
      ts,v / MM/DD/YYYY hh:mm, / 03/04/2024 23:04,1              | 2024-03-04 23:04
      """)
  void findsTheTime(String text, String expected) {
    assertThat(timesOf(text, "UTC"), is(expected));
  }

  @Test
  void aMadeTimeLeavesTheColumnsAsTheyAre() {
    assertThat(
        csv("Date,Time,Opentime\n2024-01-31,09:04:00,1706742245\n"),
        is("Date DATE, Time TIME, Opentime BIGINT\n2024-01-31|09:04:00|1706742245"));
    assertThat(csv("ts\n1706742245\n", "convert_epochs", "false"), is("ts BIGINT\n1706742245"));
    assertThat(times("data.csv", "UTC", "convert_epochs", "false"), is("2024-01-31 23:04:05"));
  }

  @Test
  void timeColumnTakesSeveralColumns() {
    String text = "ts,a,b,c,d,e / 2001-01-01 00:00,2024-01-31,23:04,2024,2,3";
    assertThat(timesOf(text, "UTC", "time_column", "a, b"), is("2024-01-31 23:04"));
    assertThat(timesOf(text, "UTC", "time_column", "[\"ts\", \"b\"]"), is("2001-01-01 23:04"));
    assertThat(timesOf(text, "UTC", "time_column", "c,d,e"), is("2024-02-03 00:00"));
    assertThat(
        failure(() -> timesOf(text, "UTC", "time_column", "c, x")), containsString("names 'x'"));
    assertThat(
        failure(() -> timesOf("a,b / 2024-01-31,noon", "UTC", "time_column", "a, b")),
        containsString("'noon' in the column 'b' is not a time of day"));
  }

  @Test
  void aBadPartBeyondTheSampleFailsOnlyTheQueriesThatNeedTheTime() {
    String good = "2024,1,31\n".repeat(10_000);
    file("data.csv", "year,month,day\n" + good + "2024,2,30\n" + good);
    assertThat(rows(open("data.csv")).size(), is(20_001));
    assertThat(
        failure(() -> times("data.csv", "UTC")),
        allOf(containsString("data.csv"), containsString("'30' in the column 'day'")));
  }

  @Test
  void theOptionBeatsTheHeadingWhichBeatsTheConnection() {
    String text = "time_utc / 2024-07-31 12:00";
    assertThat(timesOf(text, "Asia/Tokyo"), is("2024-07-31 12:00"));
    assertThat(timesOf(text, "Asia/Tokyo", "time_zone", "+01:00"), is("2024-07-31 11:00"));
    assertThat(timesOf("Time (CET) / 2024-07-31 12:00", "Europe/Paris"), is("2024-07-31 10:00"));
    assertThat(timesOf("ts / 2024-07-31 12:00 CST", "Asia/Shanghai"), is("2024-07-31 04:00"));
    assertThat(timesOf("ts / 2024-01-31 12:00 CST", "America/Chicago"), is("2024-01-31 18:00"));
  }

  @Test
  void parquetGetsItsTimeByTheSameRules() {
    for (String columns :
        List.of(
            "DATE '2024-01-31' AS d, TIME '23:04' AS t",
            "1706742240000 AS ts",
            "'2024-01-31T23:04Z' AS \"timestamp\"",
            "TIMESTAMP '2024-01-31 23:04' AS at_utc")) {
      DuckDb.run("COPY (SELECT %s) TO '%s'".formatted(columns, folder.resolve("data.parquet")));
      assertThat(
          columns,
          times("data.parquet", columns.contains("DATE") ? "UTC" : "Asia/Tokyo"),
          is("2024-01-31 23:04"));
    }
  }

  /** A logger writes what its clock shows; the instants are known from how the rows were made. */
  @ParameterizedTest
  @CsvSource({
    "Europe/Berlin, 2024-10-26, 3600, 1",
    "Europe/Berlin, 2024-10-26, 3600, 3",
    "America/New_York, 2024-11-02, 900, 2",
    "Australia/Lord_Howe, 2024-04-05, 600, 1",
    "Europe/Berlin, 2024-10-26, 1500, 1",
    "Europe/Berlin, 2024-10-26, 60, 14"
  })
  void theOrderOfTheRowsSettlesTheRepeatedHour(String zone, String day, int step, int sensors) {
    StringBuilder whole = new StringBuilder("ts,v\n");
    StringBuilder parted = new StringBuilder("Date,Time,v\n");
    List<String> expected = new ArrayList<>();
    Instant start = Instant.parse(day + "T00:00:00Z");
    for (long second = 0; second < 2 * 86_400; second += step) {
      String local = LocalDateTime.ofInstant(start.plusSeconds(second), ZoneId.of(zone)).toString();
      whole.append((local + ",1\n").repeat(sensors));
      parted.append((local.replace('T', ',') + ",1\n").repeat(sensors));
      expected.addAll(
          Collections.nCopies(
              sensors,
              LocalDateTime.ofInstant(start.plusSeconds(second), ZoneOffset.UTC)
                  .toString()
                  .replace('T', ' ')));
    }
    file("whole.csv", whole.toString());
    file("parted.csv", parted.toString());
    DuckDb.run(
        "COPY (FROM read_csv('%s', timestampformat = '%%Y-%%m-%%dT%%H:%%M')) TO '%s'"
            .formatted(folder.resolve("whole.csv"), folder.resolve("whole.parquet")));
    for (String name : List.of("whole.csv", "parted.csv", "whole.parquet")) {
      assertIterableEquals(expected, List.of(times(name, zone).split(";")), name);
      assertThat(tables(ZoneId.of(zone)).open(name, null, Map.of()).isOrdered(), is(true));
    }
  }

  @Test
  void withoutOrderARepeatedTimeIsTheFirst() {
    assertThat(
        timesOf("ts / 2024-10-27 02:30 / 2024-10-27 02:00 / 2024-10-26 12:00", "Europe/Berlin"),
        is("2024-10-27 00:30;2024-10-27 00:00;2024-10-26 10:00"));
    assertThat(
        timesOf("ts / 2024-10-27 02:30+02 / 2024-10-27 02:00+02", "Europe/Berlin"),
        is("2024-10-27 00:30;2024-10-27 00:00"));
  }
}
