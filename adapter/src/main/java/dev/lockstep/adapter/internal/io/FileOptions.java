package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The options with which files are read or written, by their lower-case names. */
public record FileOptions(Map<String, String> values) {
  /** Other names for options, mostly DuckDB's, so that its calls run unchanged. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "delim", "delimiter",
          "sep", "delimiter",
          "dateformat", "timestamp_format",
          "timestampformat", "timestamp_format",
          "timecolumn", "time_column",
          "timezone", "time_zone",
          "codec", "compression");

  /** Checks the names; {@code action} says what they are for, as in "reading CSV". */
  public static FileOptions of(Map<String, String> given, List<String> known, String action) {
    Map<String, String> values = new HashMap<>();
    given.forEach(
        (spelling, value) -> {
          String lower = spelling.toLowerCase(Locale.ROOT);
          String name = ALIASES.getOrDefault(lower, lower);
          if (!known.contains(name)) {
            throw new LockstepException(
                Code.INVALID_STATEMENT,
                "Unknown option %s for %s; the options are %s"
                    .formatted(Values.quote(spelling), action, String.join(", ", known)));
          }
          values.put(name, value);
        });
    return new FileOptions(Map.copyOf(values));
  }

  public @Nullable String text(String name) {
    return values.get(name);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns a switch. One that is named without a value is on. */
  public boolean flag(String name, boolean otherwise) {
    String text = text(name);
    if (text == null) {
      return otherwise;
    }
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "on", "1", "" -> true;
      case "false", "off", "0" -> false;
      default -> throw invalid(name, "true or false");
    };
  }

  /** Returns a whole number that is at least {@code least}. */
  public int count(String name, int least, int otherwise) {
    String text = text(name);
    if (text == null) {
      return otherwise;
    }
    if (!text.matches("\\d{1,9}") || Integer.parseInt(text) < least) {
      throw invalid(name, "a whole number from " + least + " to 999999999");
    }
    return Integer.parseInt(text);
  }

  /** Returns one of some lower-case words, or null if the option is not given. */
  public @Nullable String choice(String name, String... words) {
    String text = text(name);
    String word = text == null ? null : text.toLowerCase(Locale.ROOT);
    if (word != null && !List.of(words).contains(word)) {
      throw invalid(name, "one of '" + String.join("', '", words) + "'");
    }
    return word;
  }

  /** Returns the zone of times that have no offset. */
  public ZoneId zone(ZoneId otherwise) {
    String name = text("time_zone");
    try {
      return name == null ? otherwise : ZoneId.of(name);
    } catch (DateTimeException e) {
      throw invalid("time_zone", "a zone such as 'Europe/Paris' or '+08:00'");
    }
  }

  /** Returns the digits of {@code epoch_unit}: 0, 3, 6 or 9, or -1 if it is not given. */
  public int epochDigits() {
    String[] units = {"s", "ms", "us", "ns"};
    String unit = choice("epoch_unit", units);
    return unit == null ? -1 : 3 * List.of(units).indexOf(unit);
  }

  /** Returns whether {@code time_column} names a column. */
  public boolean isTimeColumn(String column) {
    return column.equalsIgnoreCase(text("time_column"));
  }

  /** Returns the types that {@code types} gives to columns, by names that ignore case. */
  public Map<String, Type> types() {
    Map<String, Type> types = TypeList.parse(values.getOrDefault("types", ""));
    if (types == null) {
      throw invalid("types", "a list such as 'id VARCHAR, price DECIMAL(12, 2), ts TIMESTAMP(9)'");
    }
    return types;
  }

  /** Returns the error for an option whose value is not what it must be. */
  public LockstepException invalid(String name, String expected) {
    return new LockstepException(
        Code.INVALID_STATEMENT,
        "The option %s must be %s, not %s"
            .formatted(name, expected, Values.quote(values.getOrDefault(name, ""))));
  }
}
