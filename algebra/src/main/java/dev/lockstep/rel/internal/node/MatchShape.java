package dev.lockstep.rel.internal.node;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Which probe rows a driver row gets, in the terms in which the engine runs it. Columns are counted
 * within their own input.
 *
 * @param window null if the join does not look at times
 * @param probeOrder if there is no window, the probe column that says which row is earliest, or -1
 */
public record MatchShape(
    Pick pick, @Nullable TimeWindow window, int probeOrder, List<JoinSpec.Key> keys) {
  public MatchShape {
    keys = List.copyOf(keys);
  }

  /** Returns the match of a join that looks at nothing but its condition. */
  public static MatchShape onCondition(int limit) {
    return new MatchShape(new Pick(Pick.Kind.EARLIEST, limit, false, false), null, -1, List.of());
  }

  public MatchShape withWindow(TimeWindow newWindow) {
    return new MatchShape(pick, newWindow, -1, keys);
  }

  public MatchShape withKeys(List<JoinSpec.Key> newKeys) {
    return new MatchShape(pick, window, probeOrder, newKeys);
  }

  /** Returns the column by which the driver, input 0, or the probe must ascend, or -1. */
  public int orderOf(int input) {
    if (window == null) {
      return input == 0 ? -1 : probeOrder;
    }
    return (input == 0 ? window.driver() : window.probe()).column();
  }

  /** Returns the same match for inputs whose columns have moved. Neither function is given -1. */
  public MatchShape renumber(IntUnaryOperator driver, IntUnaryOperator probe) {
    IntUnaryOperator optional = column -> column < 0 ? column : driver.applyAsInt(column);
    TimeWindow moved = null;
    if (window != null) {
      moved =
          window
              .withTimes(
                  new Time(driver.applyAsInt(window.driver().column()), window.driver().grid()),
                  new Time(probe.applyAsInt(window.probe().column()), window.probe().grid()))
              .mapBounds(
                  bound ->
                      new Bound(
                          optional.applyAsInt(bound.origin()),
                          bound.months(),
                          bound.amount(),
                          optional.applyAsInt(bound.column()),
                          bound.inclusive()));
    }
    List<JoinSpec.Key> movedKeys = new ArrayList<>();
    for (JoinSpec.Key key : keys) {
      movedKeys.add(
          new JoinSpec.Key(
              driver.applyAsInt(key.driver()), probe.applyAsInt(key.probe()), key.nullsMatch()));
    }
    return new MatchShape(
        pick, moved, probeOrder < 0 ? -1 : probe.applyAsInt(probeOrder), movedKeys);
  }
}
