package dev.lockstep.rel.internal.node;

import dev.lockstep.engine.internal.join.JoinSpec;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.engine.internal.join.TimeWindow.Time;
import dev.lockstep.engine.internal.time.TimeGrid;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelWriter;
import org.jspecify.annotations.Nullable;

/** A {@link MatchShape} as terms of a node: numbers, words and lists, with defaults left out. */
public final class MatchTerms {
  private MatchTerms() {}

  public static RelWriter write(MatchShape match, RelWriter writer) {
    Pick pick = match.pick();
    writer
        .item("pick", pick.kind().name().toLowerCase(Locale.ROOT))
        .itemIf("limit", pick.limit(), pick.limit() != Pick.NO_LIMIT)
        .itemIf("withTies", true, pick.withTies())
        .itemIf("ignoreNulls", true, pick.ignoreNulls())
        .itemIf("probeOrder", match.probeOrder(), match.probeOrder() >= 0);
    TimeWindow window = match.window();
    if (window != null) {
      write("driver", window.driver(), writer);
      write("probe", window.probe(), writer);
      write("low", window.low(), writer);
      write("high", window.high(), writer);
      boolean inUtc = window.zone().normalized().equals(ZoneOffset.UTC);
      writer.itemIf("zone", window.zone().getId(), !inUtc);
    }
    List<JoinSpec.Key> keys = match.keys();
    List<Boolean> nullsMatch = keys.stream().map(JoinSpec.Key::nullsMatch).toList();
    return writer
        .itemIf("driverKeys", keys.stream().map(JoinSpec.Key::driver).toList(), !keys.isEmpty())
        .itemIf("probeKeys", keys.stream().map(JoinSpec.Key::probe).toList(), !keys.isEmpty())
        .itemIf("nullsMatch", nullsMatch, nullsMatch.contains(true));
  }

  private static void write(String side, Time time, RelWriter writer) {
    writer
        .item(side + "Time", time.column())
        .itemIf(side + "Truncate", String.valueOf(time.grid()), time.grid() != null);
  }

  private static void write(String end, @Nullable Bound bound, RelWriter writer) {
    if (bound != null) {
      writer
          .item(end, bound.amount())
          .itemIf(end + "Months", bound.months(), bound.months() != 0)
          .itemIf(end + "Column", bound.column(), bound.column() >= 0)
          .itemIf(end + "Origin", bound.origin(), bound.origin() >= 0)
          .itemIf(end + "Exclusive", true, !bound.inclusive());
    }
  }

  public static MatchShape read(RelInput input) {
    Pick pick =
        new Pick(
            NodeTerms.choice(input, "pick", Pick.Kind.class),
            NodeTerms.integer(input, "limit", Pick.NO_LIMIT),
            input.getBoolean("withTies", false),
            input.getBoolean("ignoreNulls", false));
    TimeWindow window = null;
    if (input.get("driverTime") != null) {
      String zone = input.getString("zone");
      window =
          new TimeWindow(
              readTime(input, "driver", 0),
              readTime(input, "probe", 1),
              readBound(input, "low"),
              readBound(input, "high"),
              zone == null ? ZoneOffset.UTC : ZoneId.of(zone));
    }
    List<Integer> driverKeys = NodeTerms.integers(input, "driverKeys");
    List<Integer> probeKeys = NodeTerms.integers(input, "probeKeys");
    List<Boolean> nullsMatch = NodeTerms.list(input, "nullsMatch", Boolean.class);
    List<JoinSpec.Key> keys = new ArrayList<>();
    for (int i = 0; i < driverKeys.size(); i++) {
      keys.add(
          new JoinSpec.Key(
              driverKeys.get(i), probeKeys.get(i), !nullsMatch.isEmpty() && nullsMatch.get(i)));
    }
    return new MatchShape(pick, window, NodeTerms.integer(input, "probeOrder", -1), keys);
  }

  private static Time readTime(RelInput input, String side, int index) {
    int column = NodeTerms.integer(input, side + "Time", -1);
    String grid = input.getString(side + "Truncate");
    int digits = Types.ofFields(input.getInputs().get(index).getRowType()).get(column).precision();
    return new Time(column, grid == null ? null : TimeGrid.parse(grid, digits));
  }

  private static @Nullable Bound readBound(RelInput input, String end) {
    return input.get(end) instanceof Number amount
        ? new Bound(
            NodeTerms.integer(input, end + "Origin", -1),
            NodeTerms.integer(input, end + "Months", 0),
            amount.longValue(),
            NodeTerms.integer(input, end + "Column", -1),
            !input.getBoolean(end + "Exclusive", false))
        : null;
  }
}
