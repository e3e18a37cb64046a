package dev.lockstep.spark.internal.run;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.spark.internal.plan.DistributedPlan;
import dev.lockstep.spark.internal.table.SessionTables;
import dev.lockstep.spark.internal.table.SparkTypes;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;

/** A query that has been planned over a session's tables. */
public final class SparkQuery {
  private final org.apache.spark.sql.classic.SparkSession session;
  private final RddBuilder job;
  private final StructType schema;

  private SparkQuery(org.apache.spark.sql.classic.SparkSession session, String text) {
    SparkQueryOptions options = SparkQueryOptions.of(session);
    SessionTables tables = new SessionTables(session);
    DistributedPlan plan =
        new DistributedPlan(text, SessionSettings.defaults().with(options.properties()), tables);
    PortableQuery query = new PortableQuery(text, options.properties(), tables.shapes());
    query.remember(plan);
    this.session = session;
    this.schema = SparkTypes.schema(plan.labels(), plan.root().types());
    this.job = new RddBuilder(session.sparkContext(), query, plan, tables, options);
  }

  public static SparkQuery plan(SparkSession session, String text) {
    if (!(session instanceof org.apache.spark.sql.classic.SparkSession classic)) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          "Lockstep cannot run through Spark Connect; start the application with spark-submit");
    }
    return new SparkQuery(classic, text);
  }

  public Dataset<Row> toDataset() {
    RDD<InternalRow> rows = new DeferredRdd(session.sparkContext(), () -> job.rows(schema));
    return session.internalCreateDataFrame(rows.setName("Lockstep"), schema, false);
  }
}
