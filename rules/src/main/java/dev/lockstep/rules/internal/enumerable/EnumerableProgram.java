package dev.lockstep.rules.internal.enumerable;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.apache.calcite.DataContext;
import org.apache.calcite.adapter.enumerable.EnumerableCalc;
import org.apache.calcite.adapter.enumerable.EnumerableConvention;
import org.apache.calcite.adapter.enumerable.EnumerableInterpretable;
import org.apache.calcite.adapter.enumerable.EnumerableRel;
import org.apache.calcite.adapter.enumerable.EnumerableRules;
import org.apache.calcite.adapter.java.JavaTypeFactory;
import org.apache.calcite.interpreter.Bindables;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.linq4j.Linq4j;
import org.apache.calcite.linq4j.QueryProvider;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelOptRule;
import org.apache.calcite.plan.RelOptRules;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.Sort;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.rex.RexProgram;
import org.apache.calcite.runtime.Bindable;
import org.apache.calcite.schema.SchemaPlus;
import org.jspecify.annotations.Nullable;

/** A plan that Calcite has planned in its Enumerable convention and compiled to Java. */
public final class EnumerableProgram {
  private final String subject;
  private final JavaTypeFactory typeFactory;
  private final Map<String, Object> stashed = new HashMap<>();
  private final Bindable<?> code;

  /**
   * Compiles a plan whose leaves are tables or {@link InputRows}.
   *
   * @param subject what the plan computes, for messages
   */
  public EnumerableProgram(RelNode plan, String subject) {
    this.subject = subject;
    this.typeFactory = (JavaTypeFactory) plan.getCluster().getTypeFactory();
    try {
      code =
          EnumerableInterpretable.toBindable(
              stashed, null, convert(plan), EnumerableRel.Prefer.ARRAY);
    } catch (RuntimeException | AssertionError e) {
      throw new LockstepException(
          Code.UNSUPPORTED, "Neither Lockstep nor Calcite can run " + subject + " in this form");
    }
  }

  private static EnumerableRel convert(RelNode plan) {
    RelNode best = choose(plan);
    HepPlanner calculations =
        new HepPlanner(
            HepProgram.builder().addRuleCollection(RelOptRules.CALC_RULES).build(),
            null,
            true,
            null,
            RelOptCostImpl.FACTORY);
    calculations.setRoot(best);
    RelNode rows = calculations.findBestExp();
    // Adapters have row formats of their own; a calculation gives arrays.
    return EnumerableCalc.create(rows, RexProgram.createIdentity(rows.getRowType()));
  }

  /**
   * Returns the Enumerable plan in which other adapters' own rules have taken all that they can.
   */
  public static RelNode choose(RelNode plan) {
    RelOptCluster cluster = plan.getCluster();
    RelOptPlanner planner = cluster.getPlanner();
    EnumerableRules.rules().forEach(planner::addRule);
    planner.addRule(Bindables.BINDABLE_TABLE_SCAN_RULE);
    planner.addRule(CoreRules.FILTER_SCAN);
    planner.addRule(CoreRules.PROJECT_TABLE_SCAN);
    planner.addRule(EnumerableRules.TO_INTERPRETER);
    planner.setRoot(plan);
    RelNode root = Objects.requireNonNull(planner.getRoot());
    RelTraitSet traits = cluster.traitSetOf(EnumerableConvention.INSTANCE);
    planner.setRoot(
        RelOptRule.convert(
            root, plan instanceof Sort sort ? traits.replace(sort.collation) : traits));
    return planner.findBestExp();
  }

  /** Starts the plan. Its rows are arrays of values or, if there is one column, the values. */
  public Enumerator<?> run(
      @Nullable SchemaPlus rootSchema, Map<String, @Nullable Object> variables) {
    Map<String, @Nullable Object> all = new HashMap<>(variables);
    all.putAll(stashed);
    return code.bind(new Context(rootSchema, typeFactory, all)).enumerator();
  }

  /** Runs generated code, and reports its failures as the user's. */
  <T extends @Nullable Object> T guarded(Supplier<T> work) {
    try {
      return work.get();
    } catch (LockstepException e) {
      throw e;
    } catch (RuntimeException | AssertionError e) {
      Throwable cause = e;
      while (cause.getCause() != null && !(cause instanceof LockstepException)) {
        cause = cause.getCause();
      }
      if (cause instanceof LockstepException own) {
        throw own;
      }
      boolean telling =
          !(cause instanceof NullPointerException || cause instanceof ClassCastException);
      String reason = telling ? Objects.toString(cause.getMessage(), "") : "";
      throw new LockstepException(
          Code.INVALID_VALUE,
          "Calcite failed to run "
              + subject
              + reason.lines().findFirst().map(line -> ": " + line).orElse(" on these values"));
    }
  }

  private record Context(
      @Nullable SchemaPlus getRootSchema,
      JavaTypeFactory getTypeFactory,
      Map<String, @Nullable Object> variables)
      implements DataContext {
    @Override
    public QueryProvider getQueryProvider() {
      return Linq4j.DEFAULT_PROVIDER;
    }

    @Override
    public @Nullable Object get(String name) {
      return variables.get(name);
    }
  }
}
