package dev.lockstep.adapter.internal.text;

import static java.util.Objects.requireNonNull;

import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.internal.time.Values;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Decides how each column of a table is read, from the options and from the profiles of all its
 * files. What one column leaves open the others may settle; what none settles is an error.
 */
final class TypeInference {
  static final int DECIMAL_DIGITS = 38;

  /** The years 1990 to 2040, as spreadsheets count days. */
  private static final double FIRST_SERIAL_DAY = 32_874;

  private static final double LAST_SERIAL_DAY = 51_136;

  private final Map<String, ColumnProfile> profiles;
  private final FileOptions options;
  private final Wishes wishes;
  private final boolean semicolons;
  private final boolean commasDelimit;
  private final boolean hasTimestamps;
  private final boolean serialDays;
  private final @Nullable String givenMark;
  private final @Nullable String givenOrder;
  private final boolean pointsElsewhere;
  private final boolean commasElsewhere;

  /** Where commas part the values and points mark fractions, {@code "12,37"} is no number. */
  private final boolean commasAreLists;

  /** What the options ask for single columns. */
  record Wishes(FileOptions options, Map<String, Type> types) {
    static Wishes of(FileOptions options, List<String> names) {
      return new Wishes(options, options.types(names));
    }

    @Nullable Type type(String column) {
      boolean text = options.flag("all_varchar", false) && !options.isTimeColumn(column);
      return types.getOrDefault(column, text ? Type.TEXT : null);
    }

    boolean mustBeTime(String column) {
      Type type = type(column);
      return type == null ? options.isTimeColumn(column) : type.kind() == Kind.TIMESTAMP;
    }

    boolean mayBeTime(String column) {
      return mustBeTime(column) || (type(column) == null && TimeNames.suggestsTime(column));
    }
  }

  private TypeInference(Map<String, ColumnProfile> profiles, FileOptions options, int delimiter) {
    this.profiles = profiles;
    this.options = options;
    this.wishes = Wishes.of(options, List.copyOf(profiles.keySet()));
    this.semicolons = delimiter == ';';
    this.serialDays = "excel".equals(options.choice("epoch_unit", "s", "ms", "us", "ns", "excel"));
    String thousands = options.choice("thousands", ".", ",");
    this.givenMark =
        options.has("decimal_separator") || thousands == null
            ? options.choice("decimal_separator", ".", ",")
            : thousands.equals(".") ? "," : ".";
    this.givenOrder = options.choice("date_order", "dmy", "mdy", "ymd");
    this.pointsElsewhere = profiles.values().stream().anyMatch(p -> shows(p, false));
    this.commasDelimit = delimiter == ',';
    this.commasAreLists = commasDelimit && givenMark == null && pointsElsewhere;
    this.commasElsewhere =
        !commasAreLists && profiles.values().stream().anyMatch(p -> shows(p, true));
    this.hasTimestamps =
        options.has("time_column")
            || profiles.values().stream().anyMatch(p -> p.hasClock && 2 * p.times >= p.values());
  }

  /** Returns the readings of some columns; {@code delimiter} is 0 if the files differ in it. */
  static Map<String, ColumnReading> of(
      Map<String, ColumnProfile> profiles, FileOptions options, int delimiter) {
    TypeInference decider = new TypeInference(profiles, options, delimiter);
    Map<String, ColumnReading> readings = new LinkedHashMap<>();
    boolean timed = options.has("time_column");
    boolean afterDate = false;
    for (Map.Entry<String, ColumnProfile> column : profiles.entrySet()) {
      ColumnReading reading = decider.reading(column.getKey(), column.getValue(), timed, afterDate);
      afterDate = reading.type().kind() == Kind.DATE;
      timed |= reading.type().kind() == Kind.TIMESTAMP;
      readings.put(column.getKey(), reading);
    }
    return readings;
  }

  /** Decides on a column; {@code timed} tells that another is the table's time column. */
  private ColumnReading reading(
      String name, ColumnProfile profile, boolean timed, boolean afterDate) {
    Type wish = wishes.type(name);
    if (wishes.mustBeTime(name)) {
      return timestamps(name, profile, wish);
    }
    if (wish != null) {
      return switch (wish.kind()) {
        case DATE -> new ColumnReading(wish, false, order(name, profile), ColumnReading.SPELLED);
        case TINYINT, SMALLINT, INTEGER, BIGINT, REAL, DOUBLE, DECIMAL ->
            new ColumnReading(
                wish, hasDecimalComma(name, profile), DateOrder.DMY, ColumnReading.SPELLED);
        default -> ColumnReading.of(wish);
      };
    }
    long values = profile.values() - (profile.times > 0 ? profile.infinities : 0);
    boolean named = wishes.mayBeTime(name);
    if (values == 0) {
      return ColumnReading.of(named && !timed && !hasTimestamps ? Type.timestamp(6) : Type.TEXT);
    }
    // A stray cell must not turn the time column into text; reading the column reports the cell.
    boolean mostlyTimes = !timed && profile.times > 0 && (named || 2 * profile.times >= values);
    if ((profile.times == values && profile.orders != 0) || mostlyTimes) {
      return profile.hasClock
          ? timestamps(name, profile, null)
          : new ColumnReading(Type.DATE, false, order(name, profile), ColumnReading.SPELLED);
    }
    if (profile.numbers == profile.values() && profile.hasBareValues) {
      boolean told = options.has("epoch_unit") || options.has("timestamp_format");
      boolean likely = guessEpochDigits(profile) >= 0 || mayBeSerialDays(profile);
      return named && !hasTimestamps && (told || likely) && options.flag("convert_epochs", true)
          ? timestamps(name, profile, null)
          : numbers(name, profile);
    }
    if (profile.truths == values && profile.hasBareValues) {
      return ColumnReading.of(Type.BOOLEAN);
    }
    // Elsewhere, 10.11.12 is more likely a version or a date.
    boolean clocks =
        profile.timesOfDay == values
            && (!profile.dotted || afterDate || TimeNames.suggestsClock(name));
    return ColumnReading.of(clocks ? Type.TIME : Type.TEXT);
  }

  private ColumnReading timestamps(String name, ColumnProfile profile, @Nullable Type wish) {
    if (profile.numbers - profile.infinities <= profile.times || options.has("timestamp_format")) {
      Type type = Type.timestamp(profile.fractionDigits > 6 && !profile.reachesFar ? 9 : 6);
      return new ColumnReading(
          wish == null ? type : wish, false, order(name, profile), ColumnReading.SPELLED);
    }
    boolean comma = hasDecimalComma(name, profile);
    boolean serial = !options.has("epoch_unit") && mayBeSerialDays(profile);
    if (serialDays || (serial && name.toLowerCase(Locale.ROOT).contains("date"))) {
      Type type = wish == null ? Type.timestamp(6) : wish;
      return new ColumnReading(type, comma, DateOrder.DMY, ColumnReading.SERIAL_DAYS);
    }
    if (serial) {
      throw ambiguous(
          requireNonNull(profile.firstNumber),
          name,
          "been a date in a spreadsheet; set epoch_unit = 'excel' if so, and else give it a type"
              + " with types");
    }
    int digits = options.has("epoch_unit") ? options.epochDigits() : guessEpochDigits(profile);
    if (digits < 0) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          ("The column %s holds numbers whose size does not tell what they count; set epoch_unit"
                  + " to 's', 'ms', 'us', 'ns' or 'excel', or set timestamp_format")
              .formatted(Values.quote(name)));
    }
    NumberProfile numbers = comma ? profile.withComma : profile.withPoint;
    Type type = Type.timestamp(digits + (numbers.floating ? 0 : numbers.scale) > 6 ? 9 : 6);
    return new ColumnReading(wish == null ? type : wish, comma, DateOrder.DMY, digits);
  }

  private static boolean mayBeSerialDays(ColumnProfile profile) {
    NumberProfile numbers = profile.withPoint.readable ? profile.withPoint : profile.withComma;
    return numbers.least <= numbers.greatest
        && numbers.least >= FIRST_SERIAL_DAY
        && numbers.greatest <= LAST_SERIAL_DAY;
  }

  /** Returns the unit in which all of a column's numbers are recent times, or -1. */
  private static int guessEpochDigits(ColumnProfile profile) {
    NumberProfile numbers = profile.withPoint.readable ? profile.withPoint : profile.withComma;
    // 2024013123 is more likely an hour of 2024 than a second of 2034.
    String hour = "(19[7-9]|20\\d)\\d(0[1-9]|1[0-2])[0-3]\\d[0-2]\\d";
    if (numbers.least > numbers.greatest
        || (String.valueOf((long) numbers.least).matches(hour)
            && String.valueOf((long) numbers.greatest).matches(hour))) {
      return -1;
    }
    int digits = EpochNumbers.digits(numbers.least);
    return digits == EpochNumbers.digits(numbers.greatest) ? digits : -1;
  }

  private ColumnReading numbers(String name, ColumnProfile profile) {
    if (profile.withPoint.padded || profile.withComma.padded) {
      return ColumnReading.of(Type.TEXT);
    }
    boolean comma = hasDecimalComma(name, profile);
    NumberProfile numbers = comma ? profile.withComma : profile.withPoint;
    boolean whole = !numbers.hasPoint && !numbers.floating;
    Type type;
    if (!numbers.readable || numbers.labels || (comma && commasAreLists)) {
      type = Type.TEXT;
    } else if (whole ? !numbers.exceedsLong : !numbers.exceedsDouble) {
      type = whole ? Type.BIGINT : Type.DOUBLE;
    } else if (!numbers.floating && numbers.wholeDigits + numbers.scale <= DECIMAL_DIGITS) {
      type = Type.decimal(DECIMAL_DIGITS, numbers.scale);
    } else {
      type = Type.TEXT;
    }
    return new ColumnReading(type, comma, DateOrder.DMY, ColumnReading.SPELLED);
  }

  private boolean hasDecimalComma(String name, ColumnProfile profile) {
    if (givenMark != null) {
      return givenMark.equals(",");
    }
    if (!profile.withPoint.readable || !profile.withComma.readable) {
      // With no decimal comma in sight, 192.168.100.200 is no number.
      return profile.withComma.readable
          && (profile.withComma.hasPoint || commasElsewhere || semicolons);
    }
    if (profile.ambiguousNumber == null) {
      return false;
    }
    // Between commas, quoted values such as "12,37" do not prove that 10.500 is ten thousand.
    boolean doubtful = commasDelimit && commasElsewhere && profile.withPoint.hasPoint;
    if (pointsElsewhere != commasElsewhere && !doubtful) {
      return commasElsewhere;
    }
    // 1.234 alone is as programs write it; and semicolons are used because commas are taken.
    if (!commasElsewhere && profile.withPoint.hasPoint != profile.withComma.hasPoint) {
      if (profile.withPoint.hasPoint || semicolons) {
        return profile.withComma.hasPoint;
      }
    }
    throw ambiguous(
        profile.ambiguousNumber,
        name,
        "a decimal mark or a mark of thousands; set decimal_separator to '.' or ','");
  }

  /** Returns whether a column has fractions that only one decimal mark can read. */
  private static boolean shows(ColumnProfile profile, boolean comma) {
    NumberProfile mine = comma ? profile.withComma : profile.withPoint;
    NumberProfile other = comma ? profile.withPoint : profile.withComma;
    return profile.numbers == profile.values() && mine.readable && mine.hasPoint && !other.readable;
  }

  private DateOrder order(String name, ColumnProfile profile) {
    if (givenOrder != null) {
      return DateOrder.valueOf(givenOrder.toUpperCase(Locale.ROOT));
    }
    int orders = profile.orders;
    if (Integer.bitCount(orders) > 1 && profile.ambiguousDate != null) {
      int shared = orders;
      for (ColumnProfile other : profiles.values()) {
        shared &= other.times == other.values() ? other.orders : DateOrder.ALL;
      }
      if (Integer.bitCount(shared) != 1) {
        throw ambiguous(
            requireNonNull(profile.ambiguousDate),
            name,
            "its day, month and year in more than one order; set date_order to "
                + Arrays.stream(DateOrder.values())
                    .filter(order -> (order.bit() & orders) != 0)
                    .map(order -> "'" + order + "'")
                    .collect(Collectors.joining(" or ")));
      }
      return DateOrder.firstOf(shared);
    }
    return DateOrder.firstOf(orders);
  }

  private static LockstepException ambiguous(TextFlaw example, String column, String problem) {
    return example
        .file()
        .error(
            example.offset(),
            "%s in the column %s may have %s"
                .formatted(Values.quote(example.text()), Values.quote(column), problem));
  }
}
