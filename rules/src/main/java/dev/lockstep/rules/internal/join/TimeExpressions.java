package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.internal.function.Truncation;
import java.time.ZoneId;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/**
 * Moves what is computed from an input's time into the window of a merge, whether it was written in
 * ON or in a subquery. The input is then read as it is stored: in its order, and by seeking.
 */
final class TimeExpressions {
  private TimeExpressions() {}

  /** Absorbs a constant that is added to either time. */
  static @Nullable RelNode absorbOffset(ColumnarJoin join) {
    TimeWindow window = windowOfRawTimes(join);
    if (window == null
        || Stream.of(window.low(), window.high())
            .anyMatch(
                b -> b != null && (b.months() != 0 || !TimeComparison.isModest(b.amount())))) {
      return null;
    }
    JoinDraft draft = new JoinDraft(join);
    for (JoinInput input : new JoinInput[] {draft.driver(), draft.probe()}) {
      boolean isDriver = input == draft.driver();
      Time time = isDriver ? window.driver() : window.probe();
      RexNode expression = input.expression(time.column());
      Long shift = time.grid() == null ? TimeComparison.shiftOf(expression, window.zone()) : null;
      if (shift != null) {
        Time raw = new Time(input.column(((RexCall) expression).getOperands().get(0)), null);
        TimeWindow moved =
            isDriver
                ? window
                    .withTimes(raw, window.probe())
                    .mapBounds(bound -> bound.origin() < 0 ? plus(bound, shift) : bound)
                : window.withTimes(window.driver(), raw).mapBounds(bound -> plus(bound, -shift));
        return draft.build(join.shape().withWindow(moved));
      }
    }
    return null;
  }

  /**
   * Absorbs TIMETRUNCATE and its like. Rows in one bucket then count as older by their raw time.
   */
  static @Nullable RelNode absorbTruncation(ColumnarJoin join) {
    TimeWindow window = windowOfRawTimes(join);
    if (window == null) {
      return null;
    }
    JoinDraft draft = new JoinDraft(join);
    Time driver = untruncated(window.driver(), draft.driver(), window.zone());
    Time probe = untruncated(window.probe(), draft.probe(), window.zone());
    return driver.equals(window.driver()) && probe.equals(window.probe())
        ? null
        : draft.build(join.shape().withWindow(window.withTimes(driver, probe)));
  }

  /** Returns the window, unless the pick measures distances between the computed times. */
  private static @Nullable TimeWindow windowOfRawTimes(ColumnarJoin join) {
    Pick.Kind kind = join.shape().pick().kind();
    return kind == Pick.Kind.EARLIEST || kind == Pick.Kind.LATEST ? join.shape().window() : null;
  }

  private static Time untruncated(Time time, JoinInput input, ZoneId zone) {
    Truncation truncation =
        time.grid() == null ? Truncation.of(input.expression(time.column()), zone) : null;
    return truncation == null
        ? time
        : new Time(input.column(truncation.operand()), truncation.grid());
  }

  private static Bound plus(Bound bound, long amount) {
    return new Bound(bound.origin(), 0, bound.amount() + amount, bound.column(), bound.inclusive());
  }
}
