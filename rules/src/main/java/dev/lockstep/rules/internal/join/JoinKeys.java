package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.rel.internal.type.Types;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Finds the keys of a join, and which input a join without a window should hold in memory. */
final class JoinKeys {
  /** The inputs change places only for a clear gain, since the output then loses its order. */
  private static final int SWAP_RATIO = 4;

  private JoinKeys() {}

  /** Turns the equalities between the two inputs into keys. */
  static @Nullable RelNode extract(JoinDraft draft) {
    JoinShape keyed = withKeys(draft, draft.shape());
    return keyed.keys().equals(draft.shape().keys()) ? null : draft.build(keyed);
  }

  /** Returns a shape of the draft's join in which equalities have become keys. */
  static JoinShape withKeys(JoinDraft draft, JoinShape shape) {
    List<JoinSpec.Key> keys = new ArrayList<>(shape.keys());
    List<RexNode> others = new ArrayList<>();
    for (RexNode condition : shape.conditions()) {
      if (!(condition instanceof RexCall call && addKey(call, draft, keys, others))) {
        others.add(condition);
      }
    }
    return shape.withKeys(keys).withConditions(others);
  }

  static @Nullable RelNode hashSmallerInput(JoinDraft draft) {
    if (!draft.canSwap()) {
      return null;
    }
    long driverRows = InputSizes.rows(draft.driver().original());
    long probeRows = InputSizes.rows(draft.probe().original());
    boolean swaps =
        driverRows >= 0 && probeRows > InputSizes.SMALL && probeRows / SWAP_RATIO > driverRows;
    if (!swaps) {
      return null;
    }
    JoinDraft swapped = draft.swap();
    return swapped.build(swapped.shape());
  }

  /** Adds a key, and any condition that it needs, or returns false if a call gives none. */
  private static boolean addKey(
      RexCall written, JoinDraft draft, List<JoinSpec.Key> keys, List<RexNode> conditions) {
    RexBuilder builder = draft.join().getCluster().getRexBuilder();
    RexCall call = RelOptUtil.collapseExpandedIsNotDistinctFromExpr(written, builder);
    if (!call.isA(SqlKind.EQUALS) && !call.isA(SqlKind.IS_NOT_DISTINCT_FROM)) {
      return false;
    }
    int side = draft.driver().owns(call.getOperands().get(0)) ? 0 : 1;
    RexNode driver = call.getOperands().get(side);
    RexNode probe = call.getOperands().get(1 - side);
    if (!draft.driver().owns(driver) || !draft.probe().owns(probe)) {
      return false;
    }
    if (!Types.storeAlike(driver.getType(), probe.getType())) {
      Type one = Types.of(driver.getType());
      Type other = Types.of(probe.getType());
      if (one.kind() != Type.Kind.TIMESTAMP || other.kind() != Type.Kind.TIMESTAMP) {
        return false;
      }
      // More digits could overflow, so the finer time loses some and must not have needed them.
      boolean cutsDriver = one.precision() > other.precision();
      RexNode fine = cutsDriver ? driver : probe;
      RexNode cut = Pairs.withDigits(builder, fine, Math.min(one.precision(), other.precision()));
      conditions.add(call.clone(call.getType(), List.of(fine, cut)));
      driver = cutsDriver ? cut : driver;
      probe = cutsDriver ? probe : cut;
    }
    return keys.add(
        new JoinSpec.Key(
            draft.driver().column(draft.driver().expand(driver)),
            draft.probe().column(draft.probe().expand(probe)),
            call.isA(SqlKind.IS_NOT_DISTINCT_FROM)));
  }
}
