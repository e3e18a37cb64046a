package com.example;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.jdbc.Batches;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;

/** Loads primitive arrays into a table, and reads a result as arrays. */
final class WithArrays {
  private WithArrays() {}

  /** Returns the mean of the values in each second. Times are nanoseconds since 1970. */
  static List<Double> meansPerSecond(long[] times, double[] values) throws SQLException {
    List<Column> columns =
        List.of(new Column("ts", Type.timestamp(9)), new Column("v", Type.DOUBLE));
    int size = times.length;
    Batch rows =
        new Batch(size, new LongVector(times, null, size), new DoubleVector(values, null, size));
    try (Connection connection = DriverManager.getConnection("jdbc:lockstep:")) {
      Batches.load(connection, "readings", columns, rows);
      List<Double> means = new ArrayList<>();
      try (Batches.Result result =
          Batches.query(connection, "SELECT avg(v) FROM readings INTERVAL(1s)")) {
        for (Batch batch = result.next(); batch != null; batch = result.next()) {
          double[] column = ((DoubleVector) batch.column(0)).values();
          for (int row = 0; row < batch.size(); row++) {
            means.add(column[row]);
          }
        }
      }
      return means;
    }
  }
}
