package dev.lockstep.rules;

import dev.lockstep.rel.internal.CalciteVersion;
import dev.lockstep.rules.internal.ColumnarToEnumerableConverter;
import dev.lockstep.rules.internal.PlannerPhases;
import dev.lockstep.rules.internal.base.HepRuns;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import dev.lockstep.rules.internal.relational.ColumnarProject;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.plan.AbstractRelOptPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.rules.CoreRules;
import org.apache.calcite.tools.Program;

/** Ready planner programs. */
public final class LockstepPrograms {
  /** A plan from Calcite's own converter may still have subqueries in its expressions. */
  private static final HepProgram SUBQUERIES =
      HepRuns.program()
          .addRuleCollection(
              List.of(
                  CoreRules.FILTER_SUB_QUERY_TO_CORRELATE,
                  CoreRules.PROJECT_SUB_QUERY_TO_CORRELATE,
                  CoreRules.JOIN_SUB_QUERY_TO_CORRELATE))
          .build();

  private LockstepPrograms() {}

  /**
   * Returns the program by which Lockstep plans its own queries. It runs the whole plan in the
   * {@link LockstepConvention}, and passes columns, filters and order to other adapters' tables.
   * The result is Enumerable unless the required traits name Lockstep's convention.
   */
  public static Program standard() {
    CalciteVersion.check();
    return (planner, plan, required, materializations, lattices) -> {
      Runnable checkCancelled =
          planner instanceof AbstractRelOptPlanner own ? own::checkCancel : () -> {};
      RelNode logical = HepRuns.run(SUBQUERIES, plan, checkCancelled);

      RelNode columnar =
          ColumnarProject.rename(
              PlannerPhases.of(true).run(logical, checkCancelled), plan.getRowType());
      RelCollation order = required.simplify().getCollation();
      if (order != null && !Orders.satisfies(columnar, order)) {
        columnar =
            Objects.requireNonNull(
                LockstepConvention.INSTANCE.enforce(columnar, required.simplify()));
      }
      return required.getConvention() == LockstepConvention.INSTANCE
          ? columnar
          : new ColumnarToEnumerableConverter(columnar);
    };
  }

  /**
   * Returns a program that drops the columns that nothing reads, and leaves the plan logical.
   * Calcite's {@code RelFieldTrimmer} is safe around Lockstep's nodes, but drops nothing below
   * them.
   */
  public static Program trimFields() {
    return (planner, plan, required, materializations, lattices) ->
        Nodes.castExactly(PlannerPhases.trim(plan), plan.getRowType());
  }
}
