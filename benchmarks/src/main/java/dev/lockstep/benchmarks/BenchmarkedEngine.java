package dev.lockstep.benchmarks;

import java.sql.SQLException;

/** A system under test, embedded in this process. */
interface BenchmarkedEngine extends AutoCloseable {
  void load(WorkloadTable table) throws SQLException;

  /**
   * Parses, plans and runs a query, and reads every cell.
   *
   * @return the number of rows, then each column's sum; text counts as its length and NULL as 0
   */
  double[] run(String sql) throws SQLException;

  /** Stops the running query, from another thread. */
  void cancel() throws SQLException;

  @Override
  void close() throws SQLException;
}
