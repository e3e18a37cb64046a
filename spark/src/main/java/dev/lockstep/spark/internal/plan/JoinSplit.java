package dev.lockstep.spark.internal.plan;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.Join;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.spark.internal.split.Carry;
import dev.lockstep.spark.internal.split.KeySplit;
import dev.lockstep.spark.internal.split.Lane;
import dev.lockstep.spark.internal.split.Position;
import dev.lockstep.spark.internal.split.Reach;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Works out which rows a range of a join's driver needs. A task may get more of the probe than it
 * needs, since every row it gets is a real one, but never less.
 */
final class JoinSplit {
  private final Join join;
  private final Position driver;
  private final Position probe;

  /** Where each bound of the window may lie. */
  private final Reach low;

  private final Reach high;

  private JoinSplit(Join join, TimeWindow window, Type driverTime, Type probeTime) {
    this.join = join;
    long amountPerCode = Math.max(amountPerTick(driverTime), amountPerTick(probeTime));
    this.driver =
        new Position(
            driverKeys(join),
            window.driver().column(),
            window.driver().grid(),
            amountPerCode / amountPerTick(driverTime));
    this.probe =
        new Position(
            probeKeys(join),
            window.probe().column(),
            window.probe().grid(),
            amountPerCode / amountPerTick(probeTime));
    this.low = reach(window.low(), probeTime, amountPerCode);
    this.high = reach(window.high(), probeTime, amountPerCode);
  }

  /** Returns a split by key and time or, if no bounded set of neighbours will do, by key alone. */
  static KeySplit of(Join join) {
    List<Lane> lanes = boundedLanes(join, true);
    return new KeySplit(
        lanes.isEmpty()
            ? List.of(
                Lane.exact(Position.ofKeys(driverKeys(join))),
                Lane.exact(Position.ofKeys(probeKeys(join))))
            : lanes);
  }

  /** Returns lanes that need only an overlap, or none if a match may lie any distance away. */
  static List<Lane> withoutCarries(Join join) {
    return join.pick().kind() == Pick.Kind.SPLICE ? List.of() : boundedLanes(join, false);
  }

  private static List<Lane> boundedLanes(Join join, boolean mayCarry) {
    TimeWindow window = join.window();
    if (window == null) {
      return List.of();
    }
    Type driverTime = join.driver().types().get(window.driver().column());
    Type probeTime = join.probe().types().get(window.probe().column());
    if (probeTime.kind() == Type.Kind.TEXT || probeTime.kind() == Type.Kind.BINARY) {
      return List.of();
    }
    List<Lane> lanes = new JoinSplit(join, window, driverTime, probeTime).lanes(mayCarry);
    return lanes.stream().allMatch(lane -> lane.reach().isBounded()) ? lanes : List.of();
  }

  private static List<Integer> driverKeys(Join join) {
    return join.keys().stream().map(Join.Key::driver).toList();
  }

  private static List<Integer> probeKeys(Join join) {
    return join.keys().stream().map(Join.Key::probe).toList();
  }

  private static long amountPerTick(Type time) {
    return time.kind() == Type.Kind.TIMESTAMP ? Timestamps.nanosPerTick(time.precision()) : 1;
  }

  private static Reach reach(TimeWindow.@Nullable Bound bound, Type time, long amountPerCode) {
    if (bound == null
        || bound.origin() >= 0
        || bound.column() >= 0
        || (bound.months() != 0 && time.kind() != Type.Kind.TIMESTAMP)
        || (bound.amount() != 0 && time.storage() != Type.Storage.LONG)) {
      return Reach.ANY;
    }
    return Reach.around(bound.amount(), amountPerCode)
        .plus(Reach.ofMonths(bound.months(), amountPerCode));
  }

  private List<Lane> lanes(boolean mayCarry) {
    if (join.pick().kind() == Pick.Kind.SPLICE) {
      Carry latest = new Carry(true, false, 1, false, false);
      return List.of(new Lane(driver, Reach.NONE, latest), new Lane(probe, Reach.NONE, latest));
    }
    boolean searches = mayCarry && join.condition() == null;
    return join.type().keepsUnmatchedProbe()
        ? lanesForUnmatchedProbe(searches)
        : List.of(Lane.exact(driver), searches ? search() : wholeWindow());
  }

  /** A search needs the rows around where it starts, and beyond them only as many as it picks. */
  private Lane search() {
    return switch (join.pick().kind()) {
      case LATEST -> new Lane(probe, high, carry(true, false));
      case EARLIEST ->
          join.pick().takesAll() ? wholeWindow() : new Lane(probe, low, carry(false, true));
      case PREVAILING -> new Lane(probe, window(), new Carry(true, false, 1, false, false));
      case NEAREST, INTERPOLATE, SPLICE -> new Lane(probe, anchor(), carry(true, true));
    };
  }

  /** A search both ways starts at the driver's time, or at the nearer bound if that is outside. */
  private Reach anchor() {
    TimeWindow window = requireNonNull(join.window());
    return new Reach(
        Math.min(-1, window.high() == null ? 0 : high.least()),
        Math.max(1, window.low() == null ? 0 : low.most()));
  }

  /** With a condition on pairs, any row in the window may be the one that passes. */
  private Lane wholeWindow() {
    return new Lane(
        probe, join.pick().kind() == Pick.Kind.PREVAILING ? Reach.ANY : window(), Carry.NONE);
  }

  private Reach window() {
    return new Reach(Math.min(low.least(), high.least()), Math.max(low.most(), high.most()));
  }

  /**
   * To tell which of its own probe rows nobody picks, a task also needs the driver rows that might,
   * and the probe rows that those might pick instead. Of the driver rows that are far away only the
   * nearest counts: what it passes over, the others pass over too.
   */
  private List<Lane> lanesForUnmatchedProbe(boolean searches) {
    Pick pick = join.pick();
    boolean nearestDecides =
        searches
            && join.driverCondition() == null
            && !pick.takesAll()
            && (pick.kind() == Pick.Kind.LATEST || pick.kind() == Pick.Kind.EARLIEST);
    Reach near = (nearestDecides ? search() : wholeWindow()).reach().bothWays();
    return List.of(
        new Lane(
            driver, near, nearestDecides ? new Carry(true, true, 1, false, false) : Carry.NONE),
        new Lane(
            probe,
            pick.takesAll() ? near : near.plus(near),
            nearestDecides ? carry(true, true) : Carry.NONE));
  }

  private Carry carry(boolean earlier, boolean later) {
    Pick pick = join.pick();
    return new Carry(earlier, later, pick.limit(), pick.withTies(), pick.ignoreNulls());
  }
}
