package dev.lockstep.session.internal.command;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.statement.ColumnValue;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Converts a value for the column or parameter that it is given to. This is a cast, except that a
 * fraction is rounded rather than cut off.
 */
public final class AssignmentCast {
  private static final Set<Kind> INTEGERS =
      EnumSet.of(Kind.TINYINT, Kind.SMALLINT, Kind.INTEGER, Kind.BIGINT);

  /** Every number with so few characters fits a long. */
  private static final int MAX_LONG_LENGTH = 18;

  /** Longer digits are too many for any exact type, and slow to read exactly. */
  private static final int MAX_EXACT_LENGTH = 200;

  /** Up to so many digits may be a year or a date, as in 20240131, rather than a count of ticks. */
  private static final int MAX_DATE_LENGTH = 8;

  private AssignmentCast() {}

  public static @Nullable Object convert(
      @Nullable Object value, Type from, Type to, Language language) {
    if (value == null || from.equals(to)) {
      return value;
    }
    if (to.kind() == Kind.TIMESTAMP && isTicks(value, from)) {
      return Values.cast(value, from, Type.BIGINT, language.zone());
    }
    Object rounded = value;
    if (INTEGERS.contains(to.kind())) {
      if (value instanceof BigDecimal number) {
        rounded = number.setScale(0, RoundingMode.HALF_UP);
      } else if (value instanceof Double number && Double.isFinite(number)) {
        rounded = new BigDecimal(number).setScale(0, RoundingMode.HALF_UP).doubleValue();
      }
    }
    return Values.cast(rounded, from, to, language.zone());
  }

  private static boolean isTicks(Object value, Type from) {
    return value instanceof String text
        ? text.length() > MAX_DATE_LENGTH && isDigits(text, 0)
        : INTEGERS.contains(from.kind()) || value instanceof BigDecimal || value instanceof Double;
  }

  public static Vector convert(Vector values, Type from, Type to, Language language) {
    if (from.equals(to)) {
      return values;
    }
    VectorBuilder converted = new VectorBuilder(to, values.size());
    for (int row = 0; row < values.size(); row++) {
      converted.add(convert(values.get(row), from, to, language));
    }
    return converted.build();
  }

  /** Converts a parameter that is given to a column. */
  public static @Nullable Object ofParameter(
      int number, CommandRun run, Type to, Language language) {
    return ofParameter(number, run, to, to.precision(), language);
  }

  /** Converts a query's parameter. There a number counts what it would if it were written. */
  static @Nullable Object ofOperand(int number, CommandRun run, Type to, Language language) {
    int digits = StatementParser.digitsOfNumber(language, to.precision());
    return ofParameter(number, run, to, digits, language);
  }

  private static @Nullable Object ofParameter(
      int number, CommandRun run, Type to, int digits, Language language) {
    ParameterValue argument = run.arguments().get(number);
    Object value = argument.value();
    try {
      if (to.kind() == Kind.TIMESTAMP && value != null && isTicks(value, argument.type())) {
        Type counted = Type.timestamp(digits);
        return convert(convert(value, argument.type(), counted, language), counted, to, language);
      }
      return convert(value, argument.type(), to, language);
    } catch (LockstepException e) {
      throw new LockstepException(e.code(), "Parameter " + (number + 1) + ": " + e.getMessage());
    }
  }

  public static @Nullable Object ofLiteral(
      ColumnValue.Literal literal, Type to, Language language) {
    String text = literal.text();
    return switch (literal.form()) {
      case NULL, DEFAULT -> null;
      case BOOLEAN -> convert(text.equalsIgnoreCase("true") ? 1L : 0L, Type.BOOLEAN, to, language);
      case NUMBER -> ofNumber(text, to, language);
      case TEXT -> convert(text, Type.TEXT, to, language);
      case DATE -> through(text, Type.DATE, to, language);
      case TIMESTAMP ->
          through(
              text,
              to.kind() == Kind.TIMESTAMP ? to : Type.timestamp(language.timeDigits()),
              to,
              language);
    };
  }

  private static @Nullable Object through(String text, Type type, Type to, Language language) {
    return convert(Values.cast(text, Type.TEXT, type, language.zone()), type, to, language);
  }

  private static @Nullable Object ofNumber(String text, Type to, Language language) {
    if (to.kind() == Kind.TEXT) {
      return text;
    }
    if (text.length() <= MAX_LONG_LENGTH && isDigits(text, text.charAt(0) == '-' ? 1 : 0)) {
      return convert(Long.parseLong(text), Type.BIGINT, to, language);
    }
    boolean exact =
        text.length() <= MAX_EXACT_LENGTH && text.chars().noneMatch(Character::isLetter);
    if (exact && to.storage() != Type.Storage.DOUBLE) {
      BigDecimal number = new BigDecimal(text);
      return convert(number, Type.decimal(number.precision(), number.scale()), to, language);
    }
    double number = Double.parseDouble(text);
    if (Double.isInfinite(number)) {
      throw new LockstepException(
          LockstepException.Code.INVALID_VALUE, Values.quote(text) + " is out of range for " + to);
    }
    return convert(number, Type.DOUBLE, to, language);
  }

  private static boolean isDigits(String text, int start) {
    for (int i = start; i < text.length(); i++) {
      if (text.charAt(i) < '0' || text.charAt(i) > '9') {
        return false;
      }
    }
    return true;
  }
}
