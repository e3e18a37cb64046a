package dev.lockstep.dialect.internal.parser;

import static dev.lockstep.dialect.internal.Dialect.Switch.CASE_SENSITIVE_UNITS;

import com.google.common.primitives.Ints;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Period;
import java.time.temporal.TemporalAmount;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlWriter;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.util.Litmus;
import org.jspecify.annotations.Nullable;

/**
 * A length of time such as {@code 5m} or {@code 1h30m}. It is an interval: of months, of days if
 * written in days or weeks, and otherwise of seconds, exact to the nanosecond.
 */
public final class DurationLiteral extends SqlLiteral {
  private static final Pattern PART = Pattern.compile("(\\d+(?:\\.\\d+)?)([A-Za-z]+)");
  private static final int MILLISECOND_DIGITS = 6;

  /** The units. Those from MONTH on count months, the others nanoseconds. */
  public enum Unit {
    NANOSECOND(1),
    MICROSECOND(1_000),
    MILLISECOND(1_000_000),
    SECOND(1_000_000_000),
    MINUTE(60 * 1_000_000_000L),
    HOUR(3_600 * 1_000_000_000L),
    DAY(86_400 * 1_000_000_000L),
    WEEK(7 * 86_400 * 1_000_000_000L),
    MONTH(1),
    QUARTER(3),
    YEAR(12);

    private final long size;

    Unit(long size) {
      this.size = size;
    }

    /** Returns the unit's length in nanoseconds or in months. */
    public long size() {
      return size;
    }

    public boolean isCalendar() {
      return compareTo(MONTH) >= 0;
    }
  }

  private final long amount;
  private final Unit unit;

  /** Creates a duration of so many nanoseconds or, if the unit is a calendar one, months. */
  public DurationLiteral(long amount, Unit unit, SqlParserPos position) {
    // Calcite wants an interval's value in a class of its own, so it sees only a number here.
    super(BigDecimal.valueOf(amount), SqlTypeName.DECIMAL, position);
    this.amount = amount;
    this.unit = unit;
  }

  /** Reads text such as {@code 5m} or {@code 1h30m}. */
  public static DurationLiteral parse(String text, SqlParserPos position, Language language) {
    Matcher part = PART.matcher(text);
    BigDecimal total = BigDecimal.ZERO;
    Unit finest = null;
    int next = 0;
    do {
      Unit unit =
          part.region(next, text.length()).lookingAt() ? unit(part.group(2), language) : null;
      if (unit == null) {
        throw new StatementException(
            position,
            "\""
                + text
                + "\" is no duration; write a number and a unit: ns, us, ms, s, m, h, d, w, mo or y");
      }
      if (finest != null && finest.isCalendar() != unit.isCalendar()) {
        throw new StatementException(
            position,
            "\"" + text + "\" mixes months with shorter units; add two durations instead");
      }
      finest = finest == null || unit.compareTo(finest) < 0 ? unit : finest;
      total = total.add(new BigDecimal(part.group(1)).multiply(BigDecimal.valueOf(unit.size)));
      next = part.end();
    } while (next < text.length());
    try {
      long amount = total.longValueExact();
      boolean partOfDay = !finest.isCalendar() && amount % Unit.DAY.size != 0;
      boolean inDays = finest == Unit.DAY || finest == Unit.WEEK;
      return new DurationLiteral(amount, inDays && partOfDay ? Unit.HOUR : finest, position);
    } catch (ArithmeticException e) {
      throw new StatementException(
          position,
          "\"" + text + "\" must be a whole number of months, or of nanoseconds up to 292 years");
    }
  }

  /** Returns the duration of a standard interval literal. */
  public static DurationLiteral of(SqlLiteral interval) {
    if (interval instanceof DurationLiteral duration) {
      return duration;
    }
    SqlParserPos position = interval.getParserPosition();
    long value = interval.getValueAs(Long.class);
    if (interval.getTypeName().isYearMonth()) {
      return new DurationLiteral(value, Unit.MONTH, position);
    }
    boolean days = interval.getTypeName() == SqlTypeName.INTERVAL_DAY;
    return new DurationLiteral(
        Math.multiplyExact(value, Unit.MILLISECOND.size), days ? Unit.DAY : Unit.SECOND, position);
  }

  /** Returns the unit that a word such as {@code second} or {@code days} names, if any. */
  public static @Nullable Unit unitNamed(String word) {
    for (Unit unit : Unit.values()) {
      if (word.equalsIgnoreCase(unit.name()) || word.equalsIgnoreCase(unit.name() + "s")) {
        return unit;
      }
    }
    return null;
  }

  private static @Nullable Unit unit(String name, Language language) {
    if (language.has(CASE_SENSITIVE_UNITS)) {
      Unit own =
          switch (name) {
            case "n" -> Unit.NANOSECOND;
            case "T" -> Unit.MILLISECOND;
            case "M" -> Unit.MONTH;
            default -> null;
          };
      if (own != null) {
        return own;
      }
    }
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "ns", "b" -> Unit.NANOSECOND;
      case "us", "u" -> Unit.MICROSECOND;
      case "ms", "a" -> Unit.MILLISECOND;
      case "s" -> Unit.SECOND;
      case "m" -> Unit.MINUTE;
      case "h" -> Unit.HOUR;
      case "d" -> Unit.DAY;
      case "w" -> Unit.WEEK;
      case "mo", "n" -> Unit.MONTH;
      case "q" -> Unit.QUARTER;
      case "y" -> Unit.YEAR;
      default -> IntervalText.unit(name.toLowerCase(Locale.ROOT));
    };
  }

  /** Returns the length in nanoseconds or, if the unit is a calendar one, in months. */
  public long amount() {
    return amount;
  }

  /** Returns the finest unit in which the duration was written. */
  public Unit unit() {
    return unit;
  }

  /** Returns the length as windows take it: days, weeks and months follow the calendar. */
  public TemporalAmount toTemporal() {
    if (unit.isCalendar()) {
      return Period.ofMonths(Ints.saturatedCast(amount));
    }
    return unit.compareTo(Unit.DAY) >= 0
        ? Period.ofDays((int) (amount / Unit.DAY.size))
        : Duration.ofNanos(amount);
  }

  public DurationLiteral negate() {
    return new DurationLiteral(-amount, unit, pos);
  }

  /** Returns the interval literal, whose value is months or fractional milliseconds. */
  public RexLiteral toRex(RexBuilder rexBuilder) {
    BigDecimal value = BigDecimal.valueOf(amount, unit.isCalendar() ? 0 : MILLISECOND_DIGITS);
    BigDecimal shortest = value.stripTrailingZeros();
    return rexBuilder.makeIntervalLiteral(
        shortest.scale() < 0 ? shortest.setScale(0) : shortest, qualifier());
  }

  private SqlIntervalQualifier qualifier() {
    TimeUnit field =
        unit.isCalendar()
            ? TimeUnit.MONTH
            : unit.compareTo(Unit.DAY) >= 0 ? TimeUnit.DAY : TimeUnit.SECOND;
    if (unit.isCalendar() || amount % Unit.MILLISECOND.size == 0) {
      return new SqlIntervalQualifier(field, null, SqlParserPos.ZERO);
    }
    int digits = amount % Unit.MICROSECOND.size == 0 ? 6 : 9;
    return new SqlIntervalQualifier(
        field, RelDataType.PRECISION_NOT_SPECIFIED, null, digits, SqlParserPos.ZERO);
  }

  @Override
  public SqlTypeName getTypeName() {
    return qualifier().typeName();
  }

  @Override
  public RelDataType createSqlType(RelDataTypeFactory types) {
    return types.createSqlIntervalType(qualifier());
  }

  @Override
  public void validate(SqlValidator validator, SqlValidatorScope scope) {}

  @Override
  public DurationLiteral clone(SqlParserPos position) {
    return new DurationLiteral(amount, unit, position);
  }

  @Override
  public boolean equalsDeep(@Nullable SqlNode node, Litmus litmus) {
    return node instanceof DurationLiteral other
            && amount == other.amount
            && getTypeName() == other.getTypeName()
        ? litmus.succeed()
        : litmus.fail("{} != {}", this, node);
  }

  @Override
  public void unparse(SqlWriter writer, int leftPrecedence, int rightPrecedence) {
    writer.literal(spelling());
  }

  /** Returns text that {@link #parse} reads as this duration, after a minus if it is negative. */
  String spelling() {
    return unit.isCalendar()
        ? amount + "mo"
        : unit.compareTo(Unit.DAY) >= 0 ? amount / Unit.DAY.size + "d" : amount + "ns";
  }
}
