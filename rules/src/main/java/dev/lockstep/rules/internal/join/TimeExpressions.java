package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Moves a constant that is added to an input's time into the window of a merge, whether it was
 * written in ON or in a subquery. The input is then read as it is stored: in its order, and by
 * seeking.
 */
final class TimeExpressions {
  private TimeExpressions() {}

  /** Absorbs a constant that is added to either time. */
  static @Nullable RelNode absorbOffset(JoinDraft draft) {
    TimeWindow window = windowOfRawTimes(draft.join());
    if (window == null
        || Stream.of(window.low(), window.high())
            .anyMatch(
                b -> b != null && (b.months() != 0 || !TimeComparison.isModest(b.amount())))) {
      return null;
    }

    for (JoinInput input : new JoinInput[] {draft.driver(), draft.probe()}) {
      boolean isDriver = input == draft.driver();
      Time time = isDriver ? window.driver() : window.probe();
      RexNode expression = input.expression(time.column());
      Long shift =
          time.grid() == null ? TimeComparison.shiftOf(expression, Nodes.zone(draft.join())) : null;
      if (shift != null) {
        Time raw = new Time(input.column(((RexCall) expression).getOperands().get(0)), null);
        TimeWindow moved =
            isDriver
                ? window
                    .withTimes(raw, window.probe())
                    .mapBounds(bound -> bound.origin() < 0 ? plus(bound, shift) : bound)
                : window.withTimes(window.driver(), raw).mapBounds(bound -> plus(bound, -shift));
        return draft.build(draft.shape().withWindow(moved));
      }
    }
    return null;
  }

  /** Returns the window, unless the pick measures distances between the computed times. */
  static @Nullable TimeWindow windowOfRawTimes(LogicalTimeJoin join) {
    Pick.Kind kind = join.match().shape().pick().kind();
    return kind == Pick.Kind.EARLIEST || kind == Pick.Kind.LATEST
        ? join.match().shape().window()
        : null;
  }

  private static Bound plus(Bound bound, long amount) {
    return new Bound(bound.origin(), 0, bound.amount() + amount, bound.column(), bound.inclusive());
  }
}
