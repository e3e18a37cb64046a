package dev.lockstep.spark.internal.table;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.sql.AnalysisException;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.Filter;
import org.apache.spark.sql.catalyst.plans.logical.LogicalPlan;
import org.apache.spark.sql.catalyst.plans.logical.Project;
import org.apache.spark.sql.catalyst.plans.logical.ResolvedHint;
import org.apache.spark.sql.catalyst.plans.logical.SubqueryAlias;
import org.apache.spark.sql.catalyst.plans.logical.Union;
import org.apache.spark.sql.catalyst.plans.logical.View;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.execution.datasources.HadoopFsRelation;
import org.apache.spark.sql.execution.datasources.LogicalRelation;
import org.jspecify.annotations.Nullable;
import scala.jdk.javaapi.CollectionConverters;

/** Finds tables and views in a session, each of them once, and remembers them. */
public final class SessionTables implements SparkTables {
  private static final String SESSION_CATALOG = "spark_catalog";

  private final SparkSession session;
  private final Map<List<String>, Optional<Dataset<Row>>> found = new HashMap<>();
  private final Map<List<String>, Boolean> namespaces = new HashMap<>();

  public SessionTables(SparkSession session) {
    this.session = session;
  }

  @Override
  public @Nullable SparkTableShape find(List<String> name) {
    return found.computeIfAbsent(name, this::open).map(SessionTables::shapeOf).orElse(null);
  }

  /** Spark has the last word when a table within the namespace is looked up. */
  @Override
  public boolean isNamespace(List<String> name) {
    return namespaces.computeIfAbsent(name, this::mayHoldTables);
  }

  private boolean mayHoldTables(List<String> name) {
    String first = name.get(0);
    return name.size() > 1
        || first.equalsIgnoreCase(session.conf().get("spark.sql.globalTempDatabase"))
        || first.equalsIgnoreCase(SESSION_CATALOG)
        || session.conf().getOption("spark.sql.catalog." + first).isDefined()
        || ask(() -> session.catalog().databaseExists(quoted(name)));
  }

  /** Returns the shapes of the tables that have been found. */
  public Map<List<String>, SparkTableShape> shapes() {
    Map<List<String>, SparkTableShape> shapes = new HashMap<>();
    found.forEach((name, table) -> table.ifPresent(rows -> shapes.put(name, shapeOf(rows))));
    return shapes;
  }

  /** Returns a table that has been found. */
  public Dataset<Row> get(List<String> name) {
    return requireNonNull(found.get(name)).orElseThrow();
  }

  private Optional<Dataset<Row>> open(List<String> name) {
    if (!ask(() -> session.catalog().tableExists(quoted(name)))) {
      return Optional.empty();
    }
    Dataset<Row> table = session.table(quoted(name));
    if (table.isStreaming()) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          String.join(".", name) + " is a stream; call Lockstep on each batch, in foreachBatch");
    }
    return Optional.of(table);
  }

  /** Spark answers by throwing when a name has more parts than its catalog can have. */
  private static boolean ask(Question question) {
    try {
      return question.isTrue();
    } catch (AnalysisException e) {
      if ("REQUIRES_SINGLE_PART_NAMESPACE".equals(e.getCondition())) {
        return false;
      }
      throw new LockstepException(Code.INVALID_STATEMENT, e.getSimpleMessage(), e);
    }
  }

  /** A call into Scala, which does not declare what it throws. */
  private interface Question {
    boolean isTrue() throws AnalysisException;
  }

  private static String quoted(List<String> name) {
    return name.stream()
        .map(part -> "`" + part.replace("`", "``") + "`")
        .collect(Collectors.joining("."));
  }

  private static SparkTableShape shapeOf(Dataset<Row> table) {
    return new SparkTableShape(table.schema(), hasFixedOrder(table.queryExecution().analyzed()));
  }

  /** After a shuffle, and from another database, rows come in any order. */
  private static boolean hasFixedOrder(LogicalPlan plan) {
    if (plan instanceof LogicalRDD rows) {
      return rows.rdd().outputDeterministicLevel().equals(DeterministicLevel.DETERMINATE());
    }
    if (plan instanceof LogicalRelation table) {
      return table.relation() instanceof HadoopFsRelation;
    }
    List<LogicalPlan> inputs = CollectionConverters.asJava(plan.children());
    boolean keepsOrder =
        inputs.isEmpty()
            || plan instanceof Project
            || plan instanceof Filter
            || plan instanceof SubqueryAlias
            || plan instanceof View
            || plan instanceof ResolvedHint
            || plan instanceof Union;
    return keepsOrder && inputs.stream().allMatch(SessionTables::hasFixedOrder);
  }
}
