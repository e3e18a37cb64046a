package dev.lockstep.jdbc;

import static java.time.temporal.TemporalAdjusters.previousOrSame;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;

/** What scripts cannot vary: the clock, and parameters. */
class ExpressionsTest {
  private static final ZoneId ZONE = ZoneId.of("Asia/Shanghai");

  @Test
  void periodsRoundTheClockAreRightOnAnyDate() throws SQLException {
    Map<String, UnaryOperator<LocalDate>> periods = new LinkedHashMap<>();
    periods.put("today() - 1d", day -> day.minusDays(1));
    periods.put(
        "timetruncate(now(), 1d) - weekday(to_char(now(), 'YYYY-MM-DD')) * 86400000",
        day -> day.with(previousOrSame(DayOfWeek.MONDAY)));
    periods.put(
        "to_timestamp(to_char(now() -1n, 'YYYY-MM'), 'YYYY-MM')",
        day -> day.minusMonths(1).withDayOfMonth(1));
    periods.put(
        "to_timestamp(to_char(now + 1y, 'YYYY'), 'YYYY')",
        day -> day.plusYears(1).withDayOfYear(1));
    periods.put(
        "to_timestamp(concat(cast(to_char(now(), 'YYYY') - 1 AS VARCHAR(5)), \"/\","
            + " cast(ceil(to_char(now(), 'MM') / 3) * 3 - 2 AS VARCHAR)), 'YYYY-MM')",
        day -> LocalDate.of(day.getYear() - 1, day.getMonth().firstMonthOfQuarter(), 1));
    for (int month = 1; month <= 12; month++) {
      LocalDate first = LocalDate.of(2024, month, 1);
      for (LocalDate day : List.of(first, first.withDayOfMonth(first.lengthOfMonth()))) {
        LocalTime time = day.equals(first) ? LocalTime.MIN : LocalTime.MAX;
        String settings =
            "dialect=tdengine;timeZone="
                + ZONE
                + ";clock="
                + day.atTime(time).atZone(ZONE).toInstant();
        List<String> expected =
            periods.values().stream().map(start -> start.apply(day) + " 00:00:00.000").toList();
        assertThat(
            settings, row(settings, "SELECT " + String.join(", ", periods.keySet())), is(expected));
      }
    }
  }

  @Test
  void parametersTakeTheTypeThatTheirPlaceNeeds() throws SQLException {
    assertThat(
        row(
            "",
            "SELECT timetruncate(?, 1h), ? - 1d, TIMESTAMP '2024-01-01 00:00:00' + ? * 1s, round(2.25e0, ?), substring('abc', ?), 1 + ?",
            "2024-01-01 01:02:03",
            "2024-03-01",
            "90",
            "1",
            "2",
            "2"),
        is(
            List.of(
                "2024-01-01 01:00:00.000000",
                "2024-02-29 00:00:00.000000",
                "2024-01-01 00:01:30.000",
                "2.3",
                "bc",
                "3")));
  }

  @Test
  void aParameterBesideATimeMustSayWhatItIs() {
    SQLException failure = assertThrows(SQLException.class, () -> row("", "SELECT now() - ?", "1"));
    assertThat(failure.getMessage(), containsString("write ? * 1s"));
  }

  private static List<String> row(String settings, String sql, String... arguments)
      throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:" + settings);
        PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < arguments.length; i++) {
        statement.setString(i + 1, arguments[i]);
      }
      ResultSet rows = statement.executeQuery();
      rows.next();
      List<String> cells = new ArrayList<>();
      for (int column = 1; column <= rows.getMetaData().getColumnCount(); column++) {
        cells.add(rows.getString(column));
      }
      return cells;
    }
  }
}
