package dev.lockstep.rules.internal.join;

import com.google.common.math.LongMath;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.Types;
import java.util.Locale;
import java.util.StringJoiner;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;

/** Describes a join in EXPLAIN, by its columns' names. */
final class JoinText {

  private final JoinShape shape;
  private final RelNode driver;
  private final RelNode probe;

  JoinText(JoinShape shape, RelNode driver, RelNode probe) {
    this.shape = shape;
    this.driver = driver;
    this.probe = probe;
  }

  RelWriter explain(RelWriter writer) {
    writer.itemIf("pick", pick(), !shape.pick().takesAll());
    TimeWindow window = shape.window();
    if (window != null) {
      writer.item("time", time(window));
    }
    StringJoiner keys = new StringJoiner(" AND ");
    for (JoinSpec.Key key : shape.keys()) {
      String operator = key.nullsMatch() ? " IS NOT DISTINCT FROM " : " = ";
      keys.add(driverName(key.driver()) + operator + probeName(key.probe()));
    }
    return writer
        .itemIf("keys", keys.toString(), !shape.keys().isEmpty())
        .itemIf("condition", Pairs.and(driver, shape.conditions()), !shape.conditions().isEmpty());
  }

  private String pick() {
    Pick pick = shape.pick();
    boolean counts =
        pick.limit() != Pick.NO_LIMIT
            && pick.kind() != Pick.Kind.SPLICE
            && pick.kind() != Pick.Kind.INTERPOLATE;
    return pick.kind().name().toLowerCase(Locale.ROOT)
        + (counts ? " " + pick.limit() : "")
        + (pick.withTies() ? " with ties" : "")
        + (pick.ignoreNulls() ? " ignore nulls" : "");
  }

  private String time(TimeWindow window) {
    String own = truncated(driverName(window.driver().column()), driver, window.driver());
    String other = truncated(probeName(window.probe().column()), probe, window.probe());
    TimeWindow.Bound low = window.low();
    TimeWindow.Bound high = window.high();
    boolean timestamps = typeOf(probe, window.probe()).kind() == Type.Kind.TIMESTAMP;
    if (low == null && high == null) {
      return other + " around " + own;
    }
    if (low != null && low.equals(high) && low.inclusive()) {
      return other + " = " + bound(low, own, timestamps);
    }
    return (low == null ? "" : bound(low, own, timestamps) + comparison(low))
        + other
        + (high == null ? "" : comparison(high) + bound(high, own, timestamps));
  }

  private static String comparison(TimeWindow.Bound bound) {
    return bound.inclusive() ? " <= " : " < ";
  }

  private String bound(TimeWindow.Bound bound, String time, boolean timestamps) {
    long amount = Math.abs(bound.amount());
    return (bound.origin() < 0 ? time : driverName(bound.origin()))
        + term(bound.months(), Math.abs(bound.months()) + "mo")
        + term(bound.amount(), timestamps ? Span.nanos(amount).toString() : Long.toString(amount))
        + (bound.column() < 0 ? "" : " + " + driverName(bound.column()));
  }

  private static String term(long sign, String size) {
    return sign == 0 ? "" : (sign < 0 ? " - " : " + ") + size;
  }

  private static String truncated(String name, RelNode input, TimeWindow.Time time) {
    TimeGrid grid = time.grid();
    if (grid == null) {
      return name;
    }
    long tick = Timestamps.nanosPerTick(typeOf(input, time).precision());
    String size = Span.nanos(LongMath.saturatedMultiply(grid.usualTicks(), tick)).toString();
    return "truncate(" + name + ", " + (grid.isFixed() ? "" : "about ") + size + ")";
  }

  private static Type typeOf(RelNode input, TimeWindow.Time time) {
    return Types.of(input.getRowType().getFieldList().get(time.column()).getType());
  }

  private String driverName(int column) {
    return "driver." + driver.getRowType().getFieldNames().get(column);
  }

  private String probeName(int column) {
    return "probe." + probe.getRowType().getFieldNames().get(column);
  }
}
