package dev.lockstep.spark;

import static java.util.Objects.requireNonNull;

import dev.lockstep.session.internal.command.StatementFailures;
import dev.lockstep.spark.internal.run.SparkQuery;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** Runs Lockstep's queries over the tables and views of a Spark session. */
public final class LockstepSpark {
  private LockstepSpark() {}

  /**
   * Plans a query and returns its rows. No Spark job runs before an action on the result.
   *
   * <p>The session's {@code spark.sql.session.timeZone} applies, as do {@code
   * spark.lockstep.dialect}, {@code spark.lockstep.partitions} and {@code
   * spark.lockstep.memoryLimit}.
   *
   * @throws LockstepException if the query is invalid, or has a part that cannot be distributed
   */
  public static Dataset<Row> sql(SparkSession session, String text) {
    requireNonNull(session, "session is null");
    requireNonNull(text, "text is null");
    return StatementFailures.guard(() -> SparkQuery.plan(session, text).toDataset());
  }
}
