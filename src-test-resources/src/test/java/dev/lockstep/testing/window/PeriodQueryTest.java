package dev.lockstep.testing.window;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

/** A plan with a period is kept, but neither the clock nor a parameter is kept with it. */
class PeriodQueryTest {
  @Test
  void aKeptPlanReadsTheClockAndItsParameterAgain() throws SQLException, InterruptedException {
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE t (ts TIMESTAMP)");
      statement.execute("INSERT INTO t VALUES ('2024-03-01'), ('2024-03-02'), ('2024-04-01')");
      try (PreparedStatement query =
          connection.prepareStatement(
              "SELECT count(*) FROM t WHERE ts IN ? AND now() IN '$now'"
                  + " AND interval_end('$now-1h..$now') = now()")) {
        assertThat(count(query, "2024-03"), is(2));
        Thread.sleep(2);
        assertThat(count(query, "2024-[03,04]-01"), is(2));
        assertThat(count(query, "2024-04..$now"), is(1));
        assertThat(count(query, null), is(0));
      }
    }
  }

  private static int count(PreparedStatement query, @Nullable String period) throws SQLException {
    query.setString(1, period);
    try (ResultSet result = query.executeQuery()) {
      return result.next() ? result.getInt(1) : -1;
    }
  }
}
