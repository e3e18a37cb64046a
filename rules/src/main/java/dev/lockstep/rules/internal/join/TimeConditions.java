package dev.lockstep.rules.internal.join;

import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.rel.internal.function.Truncation;
import dev.lockstep.rules.internal.base.Nodes;
import java.util.List;
import java.util.function.Function;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Turns comparisons of times in a join's condition into the window of a merge. */
final class TimeConditions {
  private TimeConditions() {}

  /** Makes a merge of a join that equates two timestamps. */
  static @Nullable RelNode mergeOnEquality(JoinDraft draft) {
    JoinShape shape = draft.shape();
    for (RexNode condition : shape.conditions()) {
      for (TimeComparison comparison : TimeComparison.of(condition, draft)) {
        if (comparison.operator() == SqlKind.EQUALS
            && comparison.isOnTimestamps()
            && keepsEarliest(comparison, draft)) {
          TimeWindow open = openWindow(comparison, draft);
          Bound bound = boundOf(comparison, open, draft);
          return draft.build(shape.withWindow(open.withBounds(bound, bound)).without(condition));
        }
      }
    }
    return null;
  }

  /**
   * Makes a merge, as yet with an open window, of a join that compares times. If one side's time
   * lies between two values of the other side, that side becomes the probe.
   */
  static @Nullable RelNode mergeOnRange(JoinDraft join) {
    RelNode merged = mergeOn(join, TimeConditions::lowerOfPair);
    if (merged == null && join.canSwap()) {
      merged = mergeOn(join.swap(), TimeConditions::lowerOfPair);
    }
    return merged != null ? merged : mergeOn(join, TimeConditions::firstOnTimestamps);
  }

  private static @Nullable RelNode mergeOn(
      JoinDraft draft, Function<List<TimeComparison>, @Nullable TimeComparison> choice) {
    TimeComparison chosen =
        choice.apply(
            comparisons(draft).stream()
                .filter(each -> each.operator() != SqlKind.EQUALS && keepsEarliest(each, draft))
                .toList());
    return chosen == null ? null : draft.build(draft.shape().withWindow(openWindow(chosen, draft)));
  }

  /** Returns the comparisons of times that a join's condition implies. */
  static List<TimeComparison> comparisons(JoinDraft draft) {
    return draft.shape().conditions().stream()
        .flatMap(condition -> TimeComparison.of(condition, draft).stream())
        .toList();
  }

  /** Moves a further bound on the probe's time from the condition into the window. */
  static @Nullable RelNode narrowWindow(JoinDraft draft) {
    JoinShape shape = draft.shape();
    TimeWindow window = shape.window();
    if (window == null
        || window.probe().grid() != null
        || shape.pick().kind() == Pick.Kind.PREVAILING) {
      return null;
    }

    for (RexNode condition : shape.conditions()) {
      List<TimeComparison> comparisons = TimeComparison.of(condition, draft);
      TimeWindow narrowed = comparisons.isEmpty() ? null : window;
      for (TimeComparison comparison : comparisons) {
        narrowed = narrowed == null ? null : narrow(narrowed, comparison, draft);
      }
      if (narrowed != null) {
        return draft.build(shape.withWindow(narrowed).without(condition));
      }
    }
    return null;
  }

  private static @Nullable TimeWindow narrow(
      TimeWindow window, TimeComparison comparison, JoinDraft draft) {
    if (!comparison.probe().equals(draft.probe().expression(window.probe().column()))) {
      return null;
    }
    Bound bound = boundOf(comparison, window, draft);
    Bound low = comparison.limitsBelow() ? tighter(window.low(), bound, 1) : window.low();
    Bound high = comparison.limitsAbove() ? tighter(window.high(), bound, -1) : window.high();
    boolean fails =
        (comparison.limitsBelow() && low == null) || (comparison.limitsAbove() && high == null);
    return fails ? null : window.withBounds(low, high);
  }

  /** Returns the bound that lies further in a direction, or null if that depends on the row. */
  private static @Nullable Bound tighter(@Nullable Bound old, Bound added, int direction) {
    if (old == null) {
      return added;
    }
    if (old.origin() != added.origin() || old.column() != added.column() || old.months() != 0) {
      return null;
    }
    int order = direction * Long.compare(added.amount(), old.amount());
    return order > 0 || (order == 0 && old.inclusive()) ? added : old;
  }

  private static Bound boundOf(TimeComparison comparison, TimeWindow window, JoinDraft draft) {
    JoinInput driver = draft.driver();
    boolean fromOwnTime =
        window.driver().grid() == null
            && comparison.driver().equals(driver.expression(window.driver().column()));
    RexNode offset = comparison.offset();
    return new Bound(
        fromOwnTime ? -1 : driver.column(comparison.driver()),
        0,
        comparison.amount(),
        offset == null ? -1 : driver.column(offset),
        comparison.isInclusive());
  }

  /** Returns the lower of two comparisons that bound the same probe time from both sides. */
  private static @Nullable TimeComparison lowerOfPair(List<TimeComparison> comparisons) {
    for (TimeComparison low : comparisons) {
      for (TimeComparison high : comparisons) {
        if (low.limitsBelow() && high.limitsAbove() && low.probe().equals(high.probe())) {
          return low;
        }
      }
    }
    return null;
  }

  private static @Nullable TimeComparison firstOnTimestamps(List<TimeComparison> comparisons) {
    return comparisons.stream().filter(TimeComparison::isOnTimestamps).findFirst().orElse(null);
  }

  /** Returns whether merging on a comparison leaves the probe in the order that the pick needs. */
  private static boolean keepsEarliest(TimeComparison comparison, JoinDraft draft) {
    int order = draft.shape().match().probeOrder();
    if (order < 0) {
      return true;
    }
    RexNode wanted = draft.probe().expression(order);
    Truncation truncation = Truncation.of(comparison.probe(), Nodes.zone(draft.join()));
    return comparison.probe().equals(wanted)
        || (truncation != null && truncation.operand().equals(wanted));
  }

  static TimeWindow openWindow(TimeComparison comparison, JoinDraft draft) {
    return new TimeWindow(
        new Time(draft.driver().column(comparison.driver()), null),
        new Time(draft.probe().column(comparison.probe()), null),
        null,
        null,
        Nodes.zone(draft.join()));
  }
}
