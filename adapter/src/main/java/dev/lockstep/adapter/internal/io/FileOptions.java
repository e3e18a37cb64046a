package dev.lockstep.adapter.internal.io;

import static java.util.Map.entry;

import com.google.common.base.Splitter;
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
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The options with which files are read or written, by their lower-case names. */
public record FileOptions(Map<String, String> values) {
  /** Other names for options, mostly DuckDB's, so that its calls run unchanged. */
  private static final Map<String, String> ALIASES =
      Map.ofEntries(
          entry("delim", "delimiter"),
          entry("sep", "delimiter"),
          entry("dateformat", "timestamp_format"),
          entry("date_format", "timestamp_format"),
          entry("timestampformat", "timestamp_format"),
          entry("timecolumn", "time_column"),
          entry("timezone", "time_zone"),
          entry("codec", "compression"),
          entry("column_names", "names"),
          entry("dtypes", "types"),
          entry("column_types", "types"),
          entry("null", "nullstr"),
          entry("store_rejects", "ignore_errors"),
          entry("maximum_line_size", "max_line_size"),
          entry("maximum_object_size", "max_line_size"));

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
          // DuckDB has one format for dates and another for timestamps; here each value tries both.
          values.merge(
              name,
              value,
              (first, second) ->
                  name.equals("timestamp_format")
                      ? OptionValues.text(List.of(first, second))
                      : second);
        });
    return new FileOptions(Map.copyOf(values));
  }

  public @Nullable String text(String name) {
    return values.get(name);
  }

  public boolean has(String name) {
    return values.containsKey(name);
  }

  /** Returns the items of a list, or the value as the only one; none if it is not given. */
  public List<String> items(String name) {
    String text = text(name);
    return text == null
        ? List.of()
        : Objects.requireNonNullElse(OptionValues.list(text), List.of(text));
  }

  /** Returns the items of a list that may also be written as one string with commas. */
  public List<String> list(String name) {
    String text = text(name);
    return text == null || OptionValues.list(text) != null
        ? items(name)
        : Splitter.on(',').splitToList(text);
  }

  /** Returns these options, and another unless it is given. */
  public FileOptions withDefault(String name, String value) {
    Map<String, String> all = new HashMap<>(values);
    all.putIfAbsent(name, value);
    return new FileOptions(Map.copyOf(all));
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

  /** Returns whether {@code time_column} names just this column. */
  public boolean isTimeColumn(String column) {
    List<String> named = items("time_column");
    return named.size() == 1 && column.equalsIgnoreCase(named.get(0));
  }

  /** Returns the names that {@code names} or {@code columns} gives to the columns in turn. */
  public List<String> names() {
    String columns = text("columns");
    if (columns == null) {
      return list("names").stream().map(String::strip).toList();
    }
    Map<String, String> fields = OptionValues.struct(columns);
    if (fields == null) {
      throw invalid("columns", "names and types such as {'id': 'VARCHAR', 'ts': 'TIMESTAMP'}");
    }
    return List.copyOf(fields.keySet());
  }

  /**
   * Returns the types that the options give to columns, by names that ignore case.
   *
   * @param names the columns to which a list of bare types applies in turn
   */
  public Map<String, Type> types(List<String> names) {
    Map<String, Type> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String option : List.of("columns", "types", "hive_types")) {
      Map<String, Type> given = TypeList.parse(values.getOrDefault(option, ""), names);
      if (given == null) {
        throw invalid(option, "a list such as 'id VARCHAR, price DECIMAL(12, 2), ts TIMESTAMP(9)'");
      }
      types.putAll(given);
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
