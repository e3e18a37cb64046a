package dev.lockstep.engine.internal.join;

import static java.util.Comparator.comparingLong;
import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.internal.join.ListOperator.Row;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Computes a join of two {@link ListOperator}s from its definition, comparing nanoseconds. */
final class NaiveJoin {
  private final JoinSpec join;
  private final ListOperator driver;
  private final ListOperator probe;

  NaiveJoin(JoinSpec join) {
    this.join = join;
    this.driver = (ListOperator) join.driver();
    this.probe = (ListOperator) join.probe();
  }

  /** The condition of every join that has one. */
  static boolean condition(long driverId, long probeId) {
    return (driverId * 7 + probeId) % 5 < 2;
  }

  /** Returns the driver's id, and the probe's id and value, of each output row. */
  List<List<@Nullable Object>> rows() {
    List<List<@Nullable Object>> result = new ArrayList<>();
    Set<Row> picked = new HashSet<>();
    for (Row row : driver.rows()) {
      List<Row> matches = matches(row);
      if (matches.isEmpty() && join.type().keepsUnmatchedDriver()) {
        result.add(Arrays.asList(row.id(), null, null));
      }
      for (Row match : join.type() == JoinType.ANTI ? List.<Row>of() : matches) {
        picked.add(match);
        result.add(Arrays.asList(row.id(), match.id(), value(row, match)));
      }
    }
    for (Row row : probe.rows()) {
      if (join.type().keepsUnmatchedProbe() && !picked.contains(row)) {
        result.add(Arrays.asList(null, row.id(), row.value()));
      }
    }
    return result;
  }

  List<Row> matches(Row row) {
    List<Row> matches = pick(row, candidates(row, true));
    if (join.pick().kind() == Pick.Kind.INTERPOLATE && !matches.isEmpty()) {
      return List.of(matches.get(0));
    }
    if (join.pick().kind() == Pick.Kind.PREVAILING && row.time() != null) {
      long start = bound(row, requireNonNull(window().low()));
      List<Row> before =
          candidates(row, false).stream().filter(other -> probeTime(other) <= start).toList();
      if (!before.isEmpty() && probeTime(before.get(before.size() - 1)) < start) {
        matches.add(0, before.get(before.size() - 1));
      }
    }
    return matches;
  }

  private @Nullable Double value(Row row, Row match) {
    if (join.pick().kind() != Pick.Kind.INTERPOLATE && !join.pick().ignoreNulls()) {
      return match.value();
    }
    List<Row> usable = new ArrayList<>(candidates(row, true));
    usable.removeIf(other -> join.pick().ignoreNulls() && other.value() == null);
    List<Row> picked = pick(row, usable);
    if (picked.size() < 2) {
      return picked.isEmpty() ? null : picked.get(0).value();
    }
    Double first = picked.get(0).value();
    Double second = picked.get(1).value();
    long start = probeTime(picked.get(0));
    double share = (driverTime(row) - start) / (double) (probeTime(picked.get(1)) - start);
    return first == null || second == null ? null : first + (second - first) * share;
  }

  private List<Row> pick(Row row, List<Row> candidates) {
    Pick pick = join.pick();
    if (candidates.isEmpty() || pick.kind() == Pick.Kind.PREVAILING) {
      return new ArrayList<>(candidates);
    }
    if (pick.kind() == Pick.Kind.INTERPOLATE) {
      int after = (int) candidates.stream().filter(c -> probeTime(c) <= driverTime(row)).count();
      if (after > 0 && probeTime(candidates.get(after - 1)) == driverTime(row)) {
        return List.of(candidates.get(after - 1));
      }
      boolean between = after > 0 && after < candidates.size();
      return between ? candidates.subList(after - 1, after + 1) : List.of();
    }
    Comparator<Row> nearness =
        switch (pick.kind()) {
          case LATEST -> comparingLong(other -> -probeTime(other));
          case NEAREST -> comparingLong(other -> Math.abs(probeTime(other) - driverTime(row)));
          default -> comparingLong(this::probeTime);
        };
    Comparator<Row> order =
        nearness.thenComparingLong(other -> looksBack(row, other) ? -other.id() : other.id());
    List<Row> sorted = candidates.stream().sorted(order).toList();
    Row last = sorted.get(Math.min(pick.limit(), sorted.size()) - 1);
    List<Row> picked = new ArrayList<>(candidates);
    picked.removeIf(other -> (pick.withTies() ? nearness : order).compare(other, last) > 0);
    return picked;
  }

  private boolean looksBack(Row row, Row other) {
    return join.pick().kind() == Pick.Kind.LATEST
        || (join.pick().kind() == Pick.Kind.NEAREST && probeTime(other) <= driverTime(row));
  }

  private List<Row> candidates(Row row, boolean inWindow) {
    return probe.rows().stream()
        .filter(other -> join.window() == null || (row.time() != null && other.time() != null))
        .filter(other -> keysMatch(row, other))
        .filter(other -> join.condition() == null || condition(row.id(), other.id()))
        .filter(other -> join.window() == null || !inWindow || isInWindow(row, other))
        .toList();
  }

  private boolean keysMatch(Row row, Row other) {
    for (JoinSpec.Key key : join.keys()) {
      Function<Row, @Nullable Object> value =
          key.driver() == ListOperator.NAME ? Row::name : Row::number;
      if (!Objects.equals(value.apply(row), value.apply(other))
          || (value.apply(row) == null && !key.nullsMatch())) {
        return false;
      }
    }
    return true;
  }

  private boolean isInWindow(Row row, Row other) {
    TimeWindow.Bound low = window().low();
    TimeWindow.Bound high = window().high();
    return (low == null || probeTime(other) >= bound(row, low) + (low.inclusive() ? 0 : 1))
        && (high == null || probeTime(other) <= bound(row, high) - (high.inclusive() ? 0 : 1));
  }

  private long bound(Row row, TimeWindow.Bound bound) {
    return driverTime(row) + bound.amount() + (bound.column() < 0 ? 0 : row.offset());
  }

  private long driverTime(Row row) {
    return nanos(row, driver, window().driver().grid());
  }

  private long probeTime(Row row) {
    return join.window() == null ? 0 : nanos(row, probe, window().probe().grid());
  }

  private TimeWindow window() {
    return requireNonNull(join.window());
  }

  private static long nanos(Row row, ListOperator input, @Nullable TimeGrid grid) {
    long ticks = requireNonNull(row.time());
    long tick = Timestamps.nanosPerTick(input.types().get(ListOperator.TIME).precision());
    return (grid == null ? ticks : grid.floor(ticks)) * tick;
  }
}
