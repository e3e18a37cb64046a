package dev.lockstep.rules.internal.base;

import org.apache.calcite.plan.Context;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCostImpl;
import org.apache.calcite.plan.hep.HepMatchOrder;
import org.apache.calcite.plan.hep.HepPlanner;
import org.apache.calcite.plan.hep.HepProgram;
import org.apache.calcite.plan.hep.HepProgramBuilder;
import org.apache.calcite.rel.RelNode;

/** Runs Hep as Lockstep's own plans need it. */
public final class HepRuns {
  private static final Context CONTEXT = Contexts.of(ColumnarConverterRule.Sequence.LEAVES_FIRST);

  private HepRuns() {}

  /** Starts a program that visits parents first, and goes on from a change rather than restart. */
  public static HepProgramBuilder program() {
    return HepProgram.builder().addMatchOrder(HepMatchOrder.ARBITRARY);
  }

  /** Equal subtrees are not merged: two that draw random numbers are not the same rows. */
  public static RelNode run(HepProgram program, RelNode plan, Runnable checkCancelled) {
    HepPlanner planner =
        new HepPlanner(program, CONTEXT, true, null, RelOptCostImpl.FACTORY) {
          @Override
          public void checkCancel() {
            checkCancelled.run();
          }
        };
    planner.setLargePlanMode(true);
    planner.setRoot(plan);
    return planner.findBestExp();
  }
}
