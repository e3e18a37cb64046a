package dev.lockstep.jdbc;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;

/** Loading arrays and reading results as batches. */
class BatchesTest {
  private static final List<Column> COLUMNS =
      List.of(new Column("ts", Type.timestamp(9)), new Column("v", Type.DOUBLE));

  private static Batch rows(long[] times, double... values) {
    return new Batch(
        times.length,
        new LongVector(times, null, times.length),
        new DoubleVector(values, null, values.length));
  }

  @Test
  void loadsUnsortedArraysAndReadsThemBackWithEveryDigit() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:")) {
      assertThat(Batches.load(connection, "t", COLUMNS, rows(new long[] {3, 1}, 30, 10)), is(2L));
      Batches.load(connection, "t", COLUMNS, rows(new long[] {2}, 20));
      String sql = "SELECT min(ts) AS earliest, sum(v) AS total FROM t WHERE ts > ?";
      try (Batches.Result result = Batches.query(connection, sql, Instant.ofEpochSecond(0, 1))) {
        assertThat(result.columns().get(0), is(new Column("earliest", Type.timestamp(9))));
        Batch batch = Objects.requireNonNull(result.next());
        assertThat(((LongVector) batch.column(0)).values()[0], is(2L));
        assertThat(((DoubleVector) batch.column(1)).values()[0], is(50.0));
        assertThat(result.next(), nullValue());
      }
    }
  }

  @Test
  void refusesAStatementWithoutRowsBeforeRunningIt() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:")) {
      Batches.load(connection, "t", COLUMNS);
      LockstepException error =
          assertThrows(LockstepException.class, () -> Batches.query(connection, "DROP TABLE t"));
      assertThat(error.getMessage(), containsString("gives no rows"));
      Batches.query(connection, "SELECT * FROM t").close();
    }
  }

  @Test
  void refusesVectorsThatDoNotFitTheirColumns() throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:")) {
      List<Column> swapped = List.of(COLUMNS.get(1), COLUMNS.get(0));
      LockstepException error =
          assertThrows(
              LockstepException.class,
              () -> Batches.load(connection, "t", swapped, rows(new long[] {1}, 1)));
      assertThat(error.getMessage(), containsString("column v as DoubleVector"));
    }
  }
}
