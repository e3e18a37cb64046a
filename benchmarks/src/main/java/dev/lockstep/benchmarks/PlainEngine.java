package dev.lockstep.benchmarks;

import java.sql.Connection;
import java.sql.SQLException;

/** An engine that takes each Parquet file as it is, with no choice of types or layout. */
final class PlainEngine extends JdbcEngine {
  private final String relation;
  private final WorkloadFiles files;

  /** Makes each file a {@code VIEW} or a {@code TABLE}, as {@code relation} says. */
  PlainEngine(Connection connection, String relation, WorkloadFiles files) {
    super(connection);
    this.relation = relation;
    this.files = files;
  }

  @Override
  public void load(WorkloadTable table) throws SQLException {
    execute(
        "CREATE %s %s AS SELECT * FROM read_parquet(%s)"
            .formatted(relation, table, files.literal(table)));
  }
}
