package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Timeline;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What to join, and how. A driver row's candidates are the probe rows with equal keys and a time in
 * the window for which the conditions hold; the pick chooses among them. Where columns of both
 * inputs are named together, the driver's are counted first.
 *
 * @param window null if time plays no part, which makes this a hash or nested-loop join
 * @param driverCondition what a driver row must satisfy to have any candidate
 * @param smallProbe whether the probe is cheap to read again, and gives the same rows each time
 */
public record JoinSpec(
    Operator driver,
    Operator probe,
    JoinType type,
    Pick pick,
    @Nullable TimeWindow window,
    List<Key> keys,
    @Nullable Expression driverCondition,
    @Nullable Condition condition,
    boolean smallProbe) {
  /** A sparse driver passes over most probe rows, so it takes many to be worth a thread. */
  private static final int LEAST_PROBE_PIECES = 16;

  /** An equality between two columns of one type. */
  public record Key(int driver, int probe, boolean nullsMatch) {}

  /** A test of a pair of rows, over a batch that has the given columns of the two inputs. */
  public record Condition(Expression expression, List<Integer> columns) {}

  int driverWidth() {
    return driver.types().size();
  }

  /** Returns the column after both inputs', which stands for the driver row's number. */
  int numberColumn() {
    return driverWidth() + probe.types().size();
  }

  Type columnType(int column) {
    if (column == numberColumn()) {
      return Type.BIGINT;
    }
    return column < driverWidth()
        ? driver.types().get(column)
        : probe.types().get(column - driverWidth());
  }

  /** Returns the probe's timeline if it is on the time that the join compares. */
  @Nullable Timeline probeTimeline() {
    Timeline timeline = probe.timeline();
    return window != null && timeline != null && timeline.column() == window.probe().column()
        ? timeline
        : null;
  }

  /** Returns the timeline of a result that has the given columns and follows the driver. */
  @Nullable Timeline timeline(List<Integer> output) {
    Timeline own = driver.timeline();
    if (own == null || type.keepsUnmatchedProbe() || pick.kind() == Pick.Kind.SPLICE) {
      return null;
    }
    int column = own.column() < 0 ? -1 : output.indexOf(own.column());
    if (smallProbe) {
      return own.derived(column);
    }
    Timeline other = probeTimeline();
    if (other == null) {
      return null;
    }
    IntFunction<long[]> cuts = parts -> cuts(own, other, Math.min(parts, usefulParts(other)));
    return new Timeline(column, false, cuts, own.span());
  }

  /** If the driver is too small to cut, the work lies in the stretch of the probe that it spans. */
  private long[] cuts(Timeline own, Timeline other, int parts) {
    long[] cuts = own.cuts().apply(parts);
    boolean sameTime = window != null && own.column() == window.driver().column();
    return cuts.length == 0 && sameTime && other.resident()
        ? Timeline.cutsWithin(other.cuts(), own.span(), parts, LEAST_PROBE_PIECES)
        : cuts;
  }

  /**
   * A key that the probe lacks sends each part of an unbounded search through the whole probe, so
   * such a join is cut into few parts, and fewer still if reading the probe is the larger cost.
   */
  private int usefulParts(Timeline probeTimeline) {
    boolean resident = probeTimeline.resident();
    if (window == null || (!resident && probeTimeline.cuts().apply(2).length == 0)) {
      return 1;
    }
    boolean bounded = window.low() != null && window.high() != null;
    if (bounded && window.lowAscends() && pick.kind() != Pick.Kind.PREVAILING) {
      return Integer.MAX_VALUE;
    }
    return resident ? 2 * Runtime.getRuntime().availableProcessors() : 2;
  }
}
