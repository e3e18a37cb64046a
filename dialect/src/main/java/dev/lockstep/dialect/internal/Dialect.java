package dev.lockstep.dialect.internal;

import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.config.NullCollation;

/** What the same text means in different systems: a set of switches, read only in this module. */
public enum Dialect {
  STANDARD(6, EnumSet.noneOf(Switch.class)),
  TDENGINE(
      3,
      EnumSet.of(
          Switch.DOUBLE_QUOTED_STRINGS,
          Switch.FUNCTIONS_FOLLOW_MYSQL,
          Switch.SEMI_JOINS_NEED_A_SIDE,
          Switch.WORDS_FOLLOW_SELECT,
          Switch.FLOAT_IS_SINGLE,
          Switch.BINARY_IS_TEXT,
          Switch.NUMBERS_ARE_COLUMN_TICKS,
          Switch.TIME_DIFFERENCE_IS_A_NUMBER,
          Switch.TIMESTAMP_IS_ZONED,
          Switch.DIVISION_BY_ZERO_IS_NULL,
          Switch.STDDEV_OF_POPULATION,
          Switch.REGEXP_EXTRACT_TAKES_A_GROUP,
          Switch.TRIM_REMOVES_REPEATS,
          Switch.OFFSETS_COUNT_WEST,
          Switch.REPEATED_LABELS,
          Switch.NULL_KEYS_MATCH_IN_TIME_JOINS,
          Switch.NULLS_SORT_LOW,
          Switch.LOOSE_TYPES,
          Switch.NO_ROW_FROM_EMPTY_AGGREGATE,
          Switch.LIMIT_WITHIN_GROUPS,
          Switch.INSERT_REPLACES_ROW)),
  QUESTDB(
      6,
      EnumSet.of(
          Switch.CASE_SENSITIVE_UNITS,
          Switch.FLOAT_IS_SINGLE,
          Switch.DATE_HAS_TIME,
          Switch.NUMBERS_ARE_COLUMN_TICKS,
          Switch.TIME_DIFFERENCE_IS_A_NUMBER,
          Switch.TIMESTAMP_IS_ZONED,
          Switch.DIVISION_BY_ZERO_IS_NULL,
          Switch.FIRST_AND_LAST_KEEP_NULLS,
          Switch.UNREADABLE_TEXT_IS_NULL,
          Switch.LOG_IS_DECIMAL,
          Switch.FIELDS_FOLLOW_QUESTDB,
          Switch.NEGATIVE_LENGTHS_DROP,
          Switch.TIMES_AS_TEXT_ARE_ISO,
          Switch.TIME_BOUNDS_MAY_BE_SWAPPED,
          Switch.ONE_TEXT_IS_A_PERIOD,
          Switch.SAMPLES_FOLLOW_QUESTDB,
          Switch.MISSING_POSITION_IS_NULL,
          Switch.ESTIMATED_QUANTILES_ARE_DISCRETE,
          Switch.REGEXP_REPLACES_EVERY_MATCH,
          Switch.TIME_EQUALITY_IS_IGNORED,
          Switch.NULL_KEYS_MATCH_IN_TIME_JOINS,
          Switch.NULL_IS_A_VALUE,
          Switch.NULLS_SORT_LOW,
          Switch.DOUBLE_NULLS_SORT_HIGH,
          Switch.LIMIT_IS_A_RANGE,
          Switch.NUMBERED_NAMES,
          Switch.PIVOT_NAMES_ARE_BARE,
          Switch.PIVOT_DROPS_COLUMNS,
          Switch.FRAMES_END_AT_THE_ROW,
          Switch.IMPLICIT_GROUP_BY,
          Switch.TIME_COLUMN_IS_INHERITED,
          Switch.NO_NULL_FOR_SMALL_TYPES)),
  IOTDB(
      3,
      EnumSet.of(
          Switch.UNQUOTED_DATES,
          Switch.NAVIGATION_HAS_A_PREFIX,
          Switch.FIELDS_FOLLOW_IOTDB,
          Switch.FUNCTIONS_FOLLOW_IOTDB,
          Switch.NUMBERS_ROUND_AS_IN_JAVA,
          Switch.FLOAT_IS_SINGLE,
          Switch.TIME_DIFFERENCE_IS_A_NUMBER,
          Switch.TIMESTAMP_IS_ZONED,
          Switch.REPEATED_LABELS,
          Switch.ASOF_KEEPS_TIES,
          Switch.NULLS_SORT_LAST,
          Switch.INSERT_UPDATES_ROW)),
  DUCKDB(
      6,
      EnumSet.of(
          Switch.REPEATED_LABELS,
          Switch.EPOCHS_STAY_NUMBERS,
          Switch.INTEGERS_DIVIDE_AS_DOUBLES,
          Switch.SLASHES_ALWAYS_DIVIDE,
          Switch.CARET_IS_POWER,
          Switch.CASTS_ROUND,
          Switch.NEGATIVE_LENGTHS_DROP,
          Switch.FUNCTIONS_FOLLOW_DUCKDB,
          Switch.MISSING_POSITION_IS_NULL,
          Switch.PIVOT_NAMES_ARE_BARE,
          Switch.NULLS_SORT_LAST)),
  POSTGRES(
      6,
      EnumSet.of(
          Switch.REPEATED_LABELS,
          Switch.NAMES_FOLLOW_POSTGRES,
          Switch.CARET_IS_POWER,
          Switch.CASTS_ROUND,
          Switch.NEGATIVE_LENGTHS_DROP,
          Switch.OFFSETS_COUNT_WEST,
          Switch.FUNCTIONS_FOLLOW_POSTGRES,
          Switch.MISSING_POSITION_IS_NULL,
          Switch.FIRST_AND_LAST_TAKE_A_KEY,
          Switch.SUM_OF_BIGINT_IS_DECIMAL));

  /** One way in which a dialect departs from Calcite's SQL. */
  public enum Switch {
    /** {@code "text"} is a string, not a name. */
    DOUBLE_QUOTED_STRINGS,
    /** {@code 1n} is a nanosecond, and {@code U}, {@code T} and {@code M} are units. */
    CASE_SENSITIVE_UNITS,
    /** {@code 2024-01-31} is a date, not two subtractions. */
    UNQUOTED_DATES,
    /** In MATCH_RECOGNIZE, FIRST and LAST are the aggregates; RPR_FIRST and RPR_LAST navigate. */
    NAVIGATION_HAS_A_PREFIX,
    /** A file's column of epoch numbers keeps its type, and the time made from it is hidden. */
    EPOCHS_STAY_NUMBERS,
    /** An equality of the time columns in ON has no effect on ASOF, LT and SPLICE. */
    TIME_EQUALITY_IS_IGNORED,
    /** Names that a star repeats stay as they are in the result. */
    REPEATED_LABELS,
    /** The difference of two timestamps is a number of ticks, not an interval. */
    TIME_DIFFERENCE_IS_A_NUMBER,
    /** A TIMESTAMP is meant as an instant, as a TIMESTAMPTZ is elsewhere. */
    TIMESTAMP_IS_ZONED,
    /** Dividing by zero gives NULL. */
    DIVISION_BY_ZERO_IS_NULL,
    /** STDDEV and VARIANCE are those of the population, not of a sample. */
    STDDEV_OF_POPULATION,
    /** The third argument of REGEXP_EXTRACT is the number of a group, not a position. */
    REGEXP_EXTRACT_TAKES_A_GROUP,
    /** REGEXP_REPLACE replaces every match, and {@code $1} is a group. */
    REGEXP_REPLACES_EVERY_MATCH,
    /** APPROX_PERCENTILE estimates one of the values, and does not interpolate. */
    ESTIMATED_QUANTILES_ARE_DISCRETE,
    /** LOG of one argument is to base 10. */
    LOG_IS_DECIMAL,
    /** EXTRACT counts Sunday as 0, and fractions within the second. */
    FIELDS_FOLLOW_QUESTDB,
    /** EXTRACT counts Sunday as 7, weeks from 1 January, and each fraction up to 999. */
    FIELDS_FOLLOW_IOTDB,
    /**
     * DIFF gives a DOUBLE for every row, APPROX_PERCENTILE its argument's type, and DATE_BIN takes
     * a duration of zero.
     */
    FUNCTIONS_FOLLOW_IOTDB,
    /** LEFT and RIGHT with a negative count drop so many characters. */
    NEGATIVE_LENGTHS_DROP,
    /** TRIM removes its text as a whole, not each of its characters. */
    TRIM_REMOVES_REPEATS,
    /** An offset as a zone counts hours west of UTC, as in POSIX. */
    OFFSETS_COUNT_WEST,
    /** A timestamp is cast to text as in ISO 8601, in UTC. */
    TIMES_AS_TEXT_ARE_ISO,
    /** BETWEEN of times takes bounds that read no column in either order. */
    TIME_BOUNDS_MAY_BE_SWAPPED,
    /** The text is a period in {@code time IN ('text')}, and in WHERE's {@code time != 'text'}. */
    ONE_TEXT_IS_A_PERIOD,
    /**
     * SAMPLE BY counts weeks and months from 1970, and reads FROM and TO in its zone. Its FILL
     * fills aggregates, not select items, and extends each key's line.
     */
    SAMPLES_FOLLOW_QUESTDB,
    /** SUM, ROUND, FLOOR and CEIL give a DOUBLE; a half rounds to even, but up in a cast. */
    NUMBERS_ROUND_AS_IN_JAVA,
    /** A cast or TO_TIMESTAMP gives NULL for text that is no number or time. */
    UNREADABLE_TEXT_IS_NULL,
    /**
     * FIRST, LAST, ARG_MIN and ARG_MAX return the value of the first or last row even if it is
     * NULL.
     */
    FIRST_AND_LAST_KEEP_NULLS,
    /** A number beside a timestamp counts in that timestamp's own ticks. */
    NUMBERS_ARE_COLUMN_TICKS,

    /**
     * Unquoted names are in lower case, an unnamed item is named after its function, and the alias
     * of a series also names its column.
     */
    NAMES_FOLLOW_POSTGRES,
    /** {@code ^} raises to a power, and binds more tightly than {@code *}. */
    CARET_IS_POWER,
    /** A cast to an integer rounds, and one to a plain NUMERIC keeps an exact number's digits. */
    CASTS_ROUND,
    /**
     * LOG is to base 10 and takes its base first, EXTRACT gives a DOUBLE and counts Sunday as 0,
     * and a backslash escapes in LIKE.
     */
    FUNCTIONS_FOLLOW_POSTGRES,
    /** LOG is to base 10 and takes its base first, and EXTRACT counts Sunday as 0. */
    FUNCTIONS_FOLLOW_DUCKDB,
    /** {@code /} of two integers keeps the fraction. */
    INTEGERS_DIVIDE_AS_DOUBLES,
    /** Two slashes divide by whatever follows them, and never start a comment. */
    SLASHES_ALWAYS_DIVIDE,
    /** {@code FIRST(x, key)} is x at the least key, not the first of each of two columns. */
    FIRST_AND_LAST_TAKE_A_KEY,
    /** The SUM of a BIGINT is a DECIMAL, so that dividing it keeps the fraction. */
    SUM_OF_BIGINT_IS_DECIMAL,

    /** After SELECT and before a name, TAGS, SCALAR and AGG are no columns. */
    WORDS_FOLLOW_SELECT,
    /** ARRAY_POSITION gives NULL, not 0, for a value that is no element. */
    MISSING_POSITION_IS_NULL,
    /** FLOAT has single precision. */
    FLOAT_IS_SINGLE,
    /** BINARY(n) is text. */
    BINARY_IS_TEXT,
    /** DATE is an instant in milliseconds. */
    DATE_HAS_TIME,
    /** SEMI and ANTI joins show the probe's columns, and so must say which side drives. */
    SEMI_JOINS_NEED_A_SIDE,
    /** Scalar functions that systems disagree on, such as CONCAT and LENGTH, behave as MySQL's. */
    FUNCTIONS_FOLLOW_MYSQL,
    /** A NULL key matches a NULL key in ASOF, WINDOW and the other time joins. */
    NULL_KEYS_MATCH_IN_TIME_JOINS,
    /**
     * {@code =} and {@code <>} treat NULL as a value like any other; it matches no pattern, and
     * {@code ||} skips it.
     */
    NULL_IS_A_VALUE,
    /** ASOF returns every row at the nearest time. */
    ASOF_KEEPS_TIES,
    /** NULL comes first in ascending order and last in descending order. */
    NULLS_SORT_LOW,
    /** A NULL of a floating-point column sorts as the largest value all the same. */
    DOUBLE_NULLS_SORT_HIGH,
    /** NULL comes last in both directions. */
    NULLS_SORT_LAST,
    /**
     * Text, numbers and booleans convert into each other and never fail; arithmetic gives DOUBLE,
     * and NULL on division by zero.
     */
    LOOSE_TYPES,
    /** An ungrouped aggregate over no rows gives no row, unless it has a count. */
    NO_ROW_FROM_EMPTY_AGGREGATE,
    /** Without ORDER BY, LIMIT counts within each GROUP BY group. */
    LIMIT_WITHIN_GROUPS,
    /** {@code LIMIT a, b} is the rows after a up to b, and negative numbers count from the end. */
    LIMIT_IS_A_RANGE,
    /** Repeated names become {@code id1} from a star, and {@code id_2} in a written list. */
    NUMBERED_NAMES,
    /** PIVOT names a column {@code a} for the value {@code 'a'}, without its quotes. */
    PIVOT_NAMES_ARE_BARE,
    /** A PIVOT without GROUP BY gives one row, and does not group by the other columns. */
    PIVOT_DROPS_COLUMNS,
    /** A RANGE frame that ends at the current row leaves out that row's later ties. */
    FRAMES_END_AT_THE_ROW,
    /** The plain select items beside an aggregate are its GROUP BY. */
    IMPLICIT_GROUP_BY,
    /** A subquery keeps its input's time column even if unselected, and ORDER BY moves it. */
    TIME_COLUMN_IS_INHERITED,
    /** BOOLEAN, BYTE and SHORT columns hold false and 0 where others hold NULL. */
    NO_NULL_FOR_SMALL_TYPES,
    /** A row replaces the one that its table has at the same time. */
    INSERT_REPLACES_ROW,
    /**
     * A row updates the one with the same tags and time; the time column may be left undeclared.
     */
    INSERT_UPDATES_ROW
  }

  private final int timeDigits;

  @SuppressWarnings("ImmutableEnumChecker") // Set.copyOf is immutable.
  private final Set<Switch> switches;

  Dialect(int timeDigits, Set<Switch> switches) {
    this.timeDigits = timeDigits;
    this.switches = Set.copyOf(switches);
  }

  /** Returns the dialect with a name, in any letter case. */
  public static Optional<Dialect> named(String name) {
    return Arrays.stream(values()).filter(d -> d.name().equalsIgnoreCase(name)).findFirst();
  }

  /** Returns the digits of a plain TIMESTAMP, unless the database declares its precision. */
  public int timeDigits() {
    return timeDigits;
  }

  /** Returns where NULL sorts unless ORDER BY says. */
  public NullCollation nullCollation() {
    if (has(Switch.NULLS_SORT_LOW)) {
      return NullCollation.LOW;
    }
    return has(Switch.NULLS_SORT_LAST) ? NullCollation.LAST : NullCollation.HIGH;
  }

  /**
   * Returns whether a backslash escapes within a plain string, which clients that quote must know.
   */
  public boolean escapesWithBackslash() {
    return has(Switch.DOUBLE_QUOTED_STRINGS);
  }

  /** Returns whether two slashes may start a comment, which those who split scripts must know. */
  public boolean commentsWithSlashes() {
    return !has(Switch.SLASHES_ALWAYS_DIVIDE);
  }

  public boolean has(Switch option) {
    return switches.contains(option);
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Returns whether a file's epoch numbers become timestamps unless an option says otherwise. */
  public boolean convertsEpochs() {
    return !has(Switch.EPOCHS_STAY_NUMBERS);
  }
}
