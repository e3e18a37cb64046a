package dev.lockstep.spark.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.spark.internal.split.CarriedRows;
import dev.lockstep.spark.internal.split.InputLane;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.RowPosition;
import dev.lockstep.spark.internal.split.TimeReach;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out which rows a range of a join's driver needs. A task may get more of the probe than it
 * needs, since every row it gets is a real one, but never less.
 */
final class JoinSplit {
  private final JoinSpec join;
  private final RowPosition driver;
  private final RowPosition probe;

  /** Where each bound of the window may lie. */
  private final TimeReach low;

  private final TimeReach high;

  private JoinSplit(JoinSpec join, TimeWindow window, Type driverTime, Type probeTime) {
    this.join = join;
    long amountPerCode = Math.max(amountPerTick(driverTime), amountPerTick(probeTime));
    this.driver =
        new RowPosition(
            driverKeys(join),
            window.driver().column(),
            window.driver().grid(),
            amountPerCode / amountPerTick(driverTime));
    this.probe =
        new RowPosition(
            probeKeys(join),
            window.probe().column(),
            window.probe().grid(),
            amountPerCode / amountPerTick(probeTime));
    this.low = reach(window.low(), probeTime, amountPerCode);
    this.high = reach(window.high(), probeTime, amountPerCode);
  }

  /** Returns a split by key and time or, if no bounded set of neighbours will do, by key alone. */
  static KeySplit of(JoinSpec join) {
    List<InputLane> lanes = boundedLanes(join, true);
    return new KeySplit(
        lanes.isEmpty()
            ? List.of(
                InputLane.exact(RowPosition.ofKeys(driverKeys(join))),
                InputLane.exact(RowPosition.ofKeys(probeKeys(join))))
            : lanes);
  }

  /** Returns lanes that need only an overlap, or none if a match may lie any distance away. */
  static List<InputLane> withoutCarries(JoinSpec join) {
    return join.pick().kind() == Pick.Kind.SPLICE ? List.of() : boundedLanes(join, false);
  }

  private static List<InputLane> boundedLanes(JoinSpec join, boolean mayCarry) {
    TimeWindow window = join.window();
    if (window == null) {
      return List.of();
    }
    Type driverTime = join.driver().types().get(window.driver().column());
    Type probeTime = join.probe().types().get(window.probe().column());
    if (probeTime.kind() == Type.Kind.TEXT || probeTime.kind() == Type.Kind.BINARY) {
      return List.of();
    }
    List<InputLane> lanes = new JoinSplit(join, window, driverTime, probeTime).lanes(mayCarry);
    return lanes.stream().allMatch(lane -> lane.reach().isBounded()) ? lanes : List.of();
  }

  private static List<Integer> driverKeys(JoinSpec join) {
    return join.keys().stream().map(JoinSpec.Key::driver).toList();
  }

  private static List<Integer> probeKeys(JoinSpec join) {
    return join.keys().stream().map(JoinSpec.Key::probe).toList();
  }

  private static long amountPerTick(Type time) {
    return time.kind() == Type.Kind.TIMESTAMP ? Timestamps.nanosPerTick(time.precision()) : 1;
  }

  private static TimeReach reach(TimeWindow.@Nullable Bound bound, Type time, long amountPerCode) {
    if (bound == null
        || bound.origin() >= 0
        || bound.column() >= 0
        || (bound.months() != 0 && time.kind() != Type.Kind.TIMESTAMP)
        || (bound.amount() != 0 && time.storage() != Type.Storage.LONG)) {
      return TimeReach.ANY;
    }
    return TimeReach.around(bound.amount(), amountPerCode)
        .plus(TimeReach.ofMonths(bound.months(), amountPerCode));
  }

  private List<InputLane> lanes(boolean mayCarry) {
    if (join.pick().kind() == Pick.Kind.SPLICE) {
      CarriedRows latest = new CarriedRows(true, false, 1, false, false);
      return List.of(
          new InputLane(driver, TimeReach.NONE, latest),
          new InputLane(probe, TimeReach.NONE, latest));
    }
    boolean searches = mayCarry && join.condition() == null;
    return join.type().keepsUnmatchedProbe()
        ? lanesForUnmatchedProbe(searches)
        : List.of(InputLane.exact(driver), searches ? search() : wholeWindow());
  }

  /** A search needs the rows around where it starts, and beyond them only as many as it picks. */
  private InputLane search() {
    return switch (join.pick().kind()) {
      case LATEST -> new InputLane(probe, high, carry(true, false));
      case EARLIEST ->
          join.pick().takesAll() ? wholeWindow() : new InputLane(probe, low, carry(false, true));
      case PREVAILING ->
          new InputLane(probe, window(), new CarriedRows(true, false, 1, false, false));
      case NEAREST, INTERPOLATE, SPLICE -> new InputLane(probe, anchor(), carry(true, true));
    };
  }

  /** A search both ways starts at the driver's time, or at the nearer bound if that is outside. */
  private TimeReach anchor() {
    TimeWindow window = requireNonNull(join.window());
    return new TimeReach(
        Math.min(-1, window.high() == null ? 0 : high.least()),
        Math.max(1, window.low() == null ? 0 : low.most()));
  }

  /** With a condition on pairs, any row in the window may be the one that passes. */
  private InputLane wholeWindow() {
    return new InputLane(
        probe,
        join.pick().kind() == Pick.Kind.PREVAILING ? TimeReach.ANY : window(),
        CarriedRows.NONE);
  }

  private TimeReach window() {
    return new TimeReach(Math.min(low.least(), high.least()), Math.max(low.most(), high.most()));
  }

  /**
   * To tell which of its own probe rows nobody picks, a task also needs the driver rows that might,
   * and the probe rows that those might pick instead. Of the driver rows that are far away only the
   * nearest counts: what it passes over, the others pass over too.
   */
  private List<InputLane> lanesForUnmatchedProbe(boolean searches) {
    Pick pick = join.pick();
    boolean nearestDecides =
        searches
            && join.driverCondition() == null
            && !pick.takesAll()
            && (pick.kind() == Pick.Kind.LATEST || pick.kind() == Pick.Kind.EARLIEST);
    TimeReach near = (nearestDecides ? search() : wholeWindow()).reach().bothWays();
    return List.of(
        new InputLane(
            driver,
            near,
            nearestDecides ? new CarriedRows(true, true, 1, false, false) : CarriedRows.NONE),
        new InputLane(
            probe,
            pick.takesAll() ? near : near.plus(near),
            nearestDecides ? carry(true, true) : CarriedRows.NONE));
  }

  private CarriedRows carry(boolean earlier, boolean later) {
    Pick pick = join.pick();
    return new CarriedRows(earlier, later, pick.limit(), pick.withTies(), pick.ignoreNulls());
  }
}
