package dev.lockstep.adapter.internal.file;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import java.time.ZoneId;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Gives each column of a CSV file a type that holds all its values. */
class CsvValuesTest extends FileFixture {
  /** Returns the type and the values of a column whose cells are given between semicolons. */
  private String column(String name, String cells, String... options) {
    String text = name + "\n\"" + cells.replace(";", "\"\n\"") + "\"\n";
    Source source = open(file("data.csv", text), options);
    return source.columns().get(0).type() + " " + String.join(";", rows(source));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          1;-2;+3;NA;n/a;#N/A                      | BIGINT 1;-2;3;NULL;NULL;NULL
          9223372036854775807;-9223372036854775808 | BIGINT 9223372036854775807;-9223372036854775808
          1;9223372036854775808                    | DECIMAL(38, 0) 1;9223372036854775808
          1;18446744073709551617                   | DECIMAL(38, 0) 1;18446744073709551617
          0.5;9007199254740993                     | DECIMAL(38, 1) 0.5;9007199254740993.0
          1e3;9007199254740993                     | VARCHAR 1e3;9007199254740993
          1;.5;2.;-1.25E-2;NaN;-inf                | DOUBLE 1.0;0.5;2.0;-0.0125;NaN;-Infinity
          0.30000000000000004;4.9e-324             | DOUBLE 0.30000000000000004;4.9E-324
          12e456;1e309                             | VARCHAR 12e456;1e309
          007;12                                   | VARCHAR 007;12
          1,234.5;1,000,000;7                      | DOUBLE 1234.5;1000000.0;7.0
          1.234,5;0,25                             | DOUBLE 1234.5;0.25
          1.234;2.500                              | DOUBLE 1.234;2.5
          1'234;−５                                | BIGINT 1234;-5
          (1,200.5);2;3.5-                         | DOUBLE -1200.5;2.0;-3.5
          (1);(2)                                  | VARCHAR (1);(2)
          1.5;1,5                                  | VARCHAR 1.5;1,5
          192.168.100.200                          | VARCHAR 192.168.100.200
          1;10²                                    | VARCHAR 1;10²
          TRUE;false;null                          | BOOLEAN true;false;NULL
          none;-                                   | VARCHAR none;-
          2024-02-29;1/31/2024;31 Jan 24           | DATE 2024-02-29;2024-01-31;2024-01-31
          1.2.10;10-11-12                          | VARCHAR 1.2.10;10-11-12
          09:30:00;23:59:59.5                      | TIME 09:30:00;23:59:59.500
          9:00;14:00;8:15:30 PM                    | TIME 09:00:00;14:00:00;20:15:30
          10.11.12;18.00.00                        | VARCHAR 10.11.12;18.00.00
          1.5;unknown;Unavailable                  | DOUBLE 1.5;NULL;NULL
          2024-01-31 10:00:00.1234567;9999-12-31 23:59:59.9999999 | TIMESTAMP(6) 2024-01-31 10:00:00.123456;9999-12-31 23:59:59.999999
          1706742245;1706742246                    | BIGINT 1706742245;1706742246
          """)
  void infersTypes(String cells, String expected) {
    assertThat(column("v", cells), is(expected));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2024-01-31 23:04:05",
        "2024-01-31T23:04:05.000Z",
        "2024-02-01T04:34:05+05:30",
        "2024-01-31 18:04:05-05",
        "2024-02-01 00:04:05 +0100 CET",
        "2024-02-01T00:04:05+01:00[Europe/Paris]",
        "2024-01-31 18:04:05 America/New_York",
        "2024-01-31 23:04:05,000 UTC",
        "20240131T230405Z",
        "2024/1/31 23:04:05",
        "2024年1月31日 23:04:05",
        "31/01/2024 23:04:05",
        "1/31/2024 11:04:05 PM",
        "1/31/24, 11:04:05\u202fpm",
        "31.01.24 23:04:05",
        "31-JAN-2024 23:04:05",
        "Jan 31, 2024 11:04:05 PM",
        "Wed, 31 Jan 2024 23:04:05 GMT",
        "31/Jan/2024:23:04:05 +0000",
        "2024-02-01 00:04:05 CET",
        "Jan 31, 2024 3:04:05 PM PST",
        "31/01/2024 23.04.05",
        "1706742245",
        "1706742245.000",
        "1.706742245e9",
        "1706742245000",
        "1706742245000000"
      })
  void readsTimesInEverySpelling(String cell) {
    // The second cell takes the path for a minute that is already known.
    assertThat(
        column("ts", cell + ";" + cell),
        is("TIMESTAMP(6) 2024-01-31 23:04:05.000000;2024-01-31 23:04:05.000000"));
  }

  @Test
  void neighboursThatStartAlikeKeepTheirOwnTimes() {
    assertThat(
        column("ts", "2024-01-31 11:04:05;2024-01-31 11:04:06 PM;2024-01-31 11:04;2024-01-31"),
        endsWith(
            "11:04:05.000000;2024-01-31 23:04:06.000000;2024-01-31 11:04:00.000000;"
                + "2024-01-31 00:00:00.000000"));
    assertThat(column("ts", "2024-1-1 1:05:07;2024-1-1 1:05:07"), endsWith("01:05:07.000000"));
    assertThat(column("ts", "1/31/2024 12:00 AM;1/30/2024 24:00"), endsWith("31 00:00:00.000000"));
  }

  @Test
  void keepsNanoseconds() {
    String expected = "TIMESTAMP(9) 2024-01-31 23:04:05.123456789";
    assertThat(column("ts", "2024-01-31 23:04:05.123456789"), is(expected));
    assertThat(column("ts", "1706742245123456789"), is(expected));
    assertThat(column("ts", "1706742245.123456789"), is(expected));
  }

  @Test
  void timesWithoutAnOffsetAreInTheZone() {
    file("data.csv", "ts\n2024-03-31 01:30\n2024-03-31 02:30\n2024-10-27 02:30\n2024-11-01 00:00Z");
    assertThat(
        rows(tables(ZoneId.of("Europe/Paris")).open("data.csv", null, Map.of())),
        contains(
            "2024-03-31 00:30:00.000000",
            "2024-03-31 01:30:00.000000",
            "2024-10-27 00:30:00.000000",
            "2024-11-01 00:00:00.000000"));
    assertThat(
        rows(open("data.csv", "time_zone", "+08:00")).get(0), is("2024-03-30 17:30:00.000000"));
  }

  @Test
  void anAmbiguousDateNeedsEvidenceOrAnOption() {
    assertThat(
        failure(() -> column("d", "03/03/2024;03/04/2024")),
        allOf(containsString("line 3: '03/04/2024'"), containsString("date_order to 'DMY' or")));
    assertThat(failure(() -> column("d", "24/01/31")), containsString("'DMY' or 'YMD'"));
    assertThat(column("d", "03/04/2024", "date_order", "MDY"), is("DATE 2024-03-04"));
    assertThat(column("d", "03/04/2024;13/04/2024"), is("DATE 2024-04-03;2024-04-13"));
    assertThat(csv("a,b\n03/04/2024,03/14/2024\n"), endsWith("2024-03-04|2024-03-14"));
    assertThat(failure(() -> column("d", "13/04/2024;04/13/2024")), containsString("line 3"));
  }

  @Test
  void anAmbiguousNumberNeedsEvidenceOrAnOption() {
    assertThat(
        failure(() -> column("v", "7;1,234")),
        allOf(containsString("line 3: '1,234'"), containsString("decimal_separator")));
    assertThat(column("v", "1,234", "decimal_separator", "."), is("BIGINT 1234"));
    assertThat(column("v", "1,234", "decimal_separator", ","), is("DOUBLE 1.234"));
    assertThat(csv("a,b\n\"1,234\",0.5\n"), endsWith("1234|0.5"));
    assertThat(csv("a;b\n1.234;0,5\n"), endsWith("1234|0.5"));
    assertThat(csv("a;b\n1,234;5\n"), endsWith("1.234|5"));
  }

  @Test
  void betweenCommasAndPointsACommaMarksNoFraction() {
    assertThat(csv("a,b\n\"12,37\",0.5\n12,1\n"), is("a VARCHAR, b DOUBLE\n12,37|0.5\n12|1.0"));
    assertThat(csv("a,b\n\"12,37\",5\n"), endsWith("12.37|5"));
    assertThat(csv("a,b\n\"12,37\",0.5\n", "types", "a DOUBLE"), endsWith("12.37|0.5"));
    assertThat(failure(() -> csv("a,b\n\"12,37\",10.125\n")), containsString("decimal_separator"));
  }

  @Test
  void numbersAreTimesOnlyWhereNameAndSizeAgree() {
    assertThat(column("response_time", "1706742245"), is("BIGINT 1706742245"));
    assertThat(column("time", "1;2"), is("BIGINT 1;2"));
    assertThat(column("time", "2024013123"), is("BIGINT 2024013123"));
    assertThat(column("createdAt", "1706742245"), containsString("2024-01-31"));
    assertThat(column("x", "1706742245", "time_column", "x"), containsString("2024-01-31"));
    assertThat(failure(() -> column("x", "5", "time_column", "x")), containsString("epoch_unit"));
    assertThat(
        column("x", "-1500", "time_column", "x", "epoch_unit", "ms"),
        is("TIMESTAMP(6) 1969-12-31 23:59:58.500000"));
  }

  @Test
  void aSpreadsheetsDaysAreTimesWhenTheNameOrAnOptionSaysSo() {
    String expected = "TIMESTAMP(6) 2024-01-02 00:15:00.000000";
    assertThat(column("Date", "45293.0104166667"), is(expected));
    assertThat(column("ts", "45293.0104166667", "epoch_unit", "excel"), is(expected));
    assertThat(failure(() -> column("ts", "45293.5")), containsString("epoch_unit = 'excel'"));
    assertThat(column("ts", "45293.5", "types", "ts DOUBLE"), is("DOUBLE 45293.5"));
    assertThat(column("time", "34200.1;57599.9"), is("DOUBLE 34200.1;57599.9"));
  }

  @Test
  void aFormatReadsAnyOtherSpelling() {
    String expected = "TIMESTAMP(6) 2024-01-31 23:04:00.000000";
    assertThat(column("ts", "202401312304", "timestamp_format", "%Y%m%d%H%M"), is(expected));
    assertThat(column("v", "23h04 31/1/24", "timestampformat", "%Hh%M %d/%m/%y"), is(expected));
    assertThat(column("v", "23.04 31.1.2024", "timestamp_format", "HH.mm d.M.yyyy"), is(expected));
    assertThat(
        failure(() -> column("d", "12/01/2024;01/13/2024", "timestamp_format", "%d/%m/%Y")),
        containsString("line 3"));
  }

  @Test
  void aBadTimeIsReportedRatherThanMakingItsColumnText() {
    assertThat(
        failure(() -> csv("at,v\n2024-01-31 10:00,1\n2024-02-30 10:00,2\n2024-03-01 10:00,3\n")),
        containsString("line 3: '2024-02-30 10:00' in the column 'at' is not a valid TIMESTAMP"));
    assertThat(
        failure(() -> csv("ts,v\nsoon,1\n2024-02-03 10:00,2\n2024-03-01 10:00,3\n")),
        containsString("line 2: 'soon'"));
    assertThat(
        failure(() -> csv("ts,v\n2024-01-31 10:00 CST,1\n", "time_column", "ts")),
        containsString("CST"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.5|1.5e|DOUBLE",
        "2.5|1e-|DOUBLE",
        "2|+|BIGINT",
        "true|fal|BOOLEAN",
        "2024-01-31 10:00:00|2024-01-31 1|TIMESTAMP(6)",
        "2024-01-31|202|DATE",
        "10:00:00|10:0|TIME"
      })
  void aHalfWrittenLastLineLeavesTheTypeAlone(String whole, String half, String type) {
    String text = "ts,v\n2024-01-31 10:00," + whole + "\n2024-01-31 10:01," + half;
    Source source = open(file("data.csv", text));
    assertThat(heading(source), endsWith(type));
    assertThat(
        failure(() -> rows(source)),
        allOf(containsString("line 3"), containsString("still being written")));
    assertThat(rows(open("data.csv", "ignore_errors", "true")).size(), is(1));
    assertThat(csv(text + "\n"), containsString("v VARCHAR"));
  }

  @Test
  void aWordAtTheVeryEndIsStillText() {
    assertThat(csv("id,v\na,1\nb,2\nc,x"), containsString("v VARCHAR"));
  }

  @Test
  void declaredTypesAreChecked() {
    assertThat(column("v", "007;1.0", "types", "v TINYINT"), is("TINYINT 7;1"));
    assertThat(column("v", "1.005", "types", "V decimal(4, 2)"), is("DECIMAL(4, 2) 1.01"));
    assertThat(column("v", "1;0", "types", "v BOOLEAN"), is("BOOLEAN true;false"));
    assertThat(column("v", "1.50", "all_varchar", "true"), is("VARCHAR 1.50"));
    assertThat(column("v", "-999;1", "nullstr", "-999,x"), is("BIGINT NULL;1"));
    assertThat(csv("v\nNA\n", "nullstr", ""), is("v VARCHAR\nNA"));
    assertThat(failure(() -> column("v", "1;128", "types", "v TINYINT")), containsString("line 3"));
    assertThat(failure(() -> column("v", "1.5", "types", "v INT")), containsString("'1.5'"));
    assertThat(failure(() -> column("v", "1e39", "types", "v REAL")), containsString("REAL"));
    assertThat(failure(() -> column("v", "100", "types", "v DECIMAL(2)")), containsString("'100'"));
  }
}
