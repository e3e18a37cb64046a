package dev.lockstep.rel;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import dev.lockstep.engine.internal.time.Span;
import java.time.Duration;
import java.time.ZoneId;
import java.time.temporal.TemporalAmount;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what a {@link WindowClause} prints. */
final class WindowClauseText {
  private static final Pattern FORM =
      Pattern.compile(
          "(?<name>\\w+)(?:\\((?<first>[-\\w]+)(?:, (?<second>[-\\w]+))?\\))?"
              + "(?: SLIDING\\((?<step>\\w+)\\))?(?: in (?<zone>\\S+))?"
              + "(?<floats> from the first row)?");

  private WindowClauseText() {}

  static WindowClause parse(@Nullable String text) {
    Matcher parts = FORM.matcher(String.valueOf(text));
    checkArgument(parts.matches(), "%s is not a window clause", text);
    String first = parts.group("first");
    String second = parts.group("second");
    return switch (parts.group("name")) {
      case "INTERVAL" ->
          new WindowClause.Interval(
              length(first),
              length(Objects.requireNonNullElse(parts.group("step"), first)),
              second == null ? Duration.ZERO : length(second),
              parts.group("zone") == null ? null : ZoneId.of(parts.group("zone")),
              parts.group("floats") != null);
      case "COUNT_WINDOW" -> new WindowClause.Count(Long.parseLong(first), Long.parseLong(second));
      case "SESSION" -> new WindowClause.Session(Long.parseLong(first));
      case "STATE_WINDOW" -> new WindowClause.State(Integer.parseInt(first));
      case "EVENT_WINDOW" ->
          first == null
              ? new WindowClause.Event()
              : new WindowClause.Event(streak(first), streak(second));
      default -> throw new IllegalArgumentException(text + " is not a window clause");
    };
  }

  private static WindowClause.Streak streak(String text) {
    List<String> parts = Splitter.on('_').splitToList(text);
    return new WindowClause.Streak(
        Long.parseLong(parts.get(0)), Long.parseLong(parts.get(3)), parts.get(2).equals("or"));
  }

  private static TemporalAmount length(String text) {
    return Span.parse(text).toTemporal();
  }
}
