package dev.lockstep.spark.internal.plan;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.dialect.internal.convert.QueryTranslator;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.rules.internal.Plan;
import dev.lockstep.rules.internal.StatementPlanner;
import dev.lockstep.rules.internal.subquery.TimeSubqueries;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.spark.internal.table.SparkSchema;
import dev.lockstep.spark.internal.table.SparkTables;
import dev.lockstep.spark.internal.table.SparkTypes;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.sql.util.SqlOperatorTables;

/** A query as steps. The same text, settings and tables give the same steps in every JVM. */
public final class DistributedPlan {
  private final List<PlanStep> steps = new ArrayList<>();
  private final List<String> labels;

  public DistributedPlan(String text, SessionSettings settings, SparkTables tables) {
    Language language = new Language(settings.dialect(), SparkTypes.TIME_DIGITS, settings.zone());
    CalciteSchema root =
        CalciteSchema.createRootSchema(
            false, false, "", new SparkSchema(tables, List.of(), settings.zone()));
    LogicalQuery logical =
        new QueryTranslator(root, List.of(), language, SqlOperatorTables.of())
            .convert(QueryTranslator.parse(text, language));
    if (!logical.parameterTypes().isEmpty()) {
      throw new LockstepException(
          Code.UNSUPPORTED, "Lockstep on Spark takes no parameters; write the values in the text");
    }
    // Rows have no order here, and to restore one would take a single task.
    RelNode joined = TimeSubqueries.rewrite(logical.plan(), false);
    Plan local = new StatementPlanner(root.plus(), true, () -> {}).plan(joined);
    this.labels = logical.labels();
    add(PlanDistributor.distribute(local.root()).step());
  }

  private void add(PlanStep step) {
    steps.add(step);
    step.inputs().forEach(this::add);
  }

  public PlanStep root() {
    return steps.get(0);
  }

  public List<String> labels() {
    return labels;
  }

  /** Returns the number by which a task finds a step in its own copy of the plan. */
  public int numberOf(PlanStep step) {
    return IntStream.range(0, steps.size())
        .filter(number -> steps.get(number) == step)
        .findFirst()
        .orElseThrow();
  }

  public PlanStep step(int number) {
    return steps.get(number);
  }
}
