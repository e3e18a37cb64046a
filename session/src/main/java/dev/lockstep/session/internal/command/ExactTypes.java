package dev.lockstep.session.internal.command;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Type.Kind;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoField;
import org.jspecify.annotations.Nullable;

/**
 * Notices an argument that its parameter's type cannot hold. A parameter takes the type of what it
 * stands beside, so {@code size < ?} would compare with 3 when given 2.5, and {@code ts = ?} would
 * lose nanoseconds. The statement is then planned with the type that is found here.
 */
final class ExactTypes {
  private static final int USUAL_DECIMAL_DIGITS = 18;
  private static final int MAX_NUMBER_LENGTH = 100;

  private ExactTypes() {}

  /** Returns a type that holds the argument, or null if the inferred one will do. */
  static @Nullable Type of(ParameterValue argument, Type inferred, ZoneId zone) {
    Object value = argument.value();
    if (value == null || argument.type().equals(inferred)) {
      return null;
    }
    return switch (inferred.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL ->
          ofNumber(value, argument.type(), inferred, zone);
      case DATE, TIMESTAMP -> ofTime(value, argument.type(), inferred, zone);
      default -> null;
    };
  }

  private static @Nullable Type ofNumber(Object value, Type given, Type inferred, ZoneId zone) {
    if (value instanceof Double) {
      return Type.DOUBLE;
    }
    BigDecimal number = toDecimal(value, given);
    if (number == null || holds(inferred, number, zone)) {
      return null;
    }
    if (holds(Type.BIGINT, number, zone)) {
      return Type.BIGINT;
    }
    int scale = Math.max(0, number.scale());
    long digits = Math.max((long) number.precision() - number.scale(), 0) + scale;
    return digits > LockstepTypeFactory.DECIMAL_DIGITS
        ? Type.DOUBLE
        : Type.decimal(Math.max(USUAL_DECIMAL_DIGITS, (int) digits), scale);
  }

  private static @Nullable BigDecimal toDecimal(Object value, Type given) {
    if (value instanceof Long number) {
      return BigDecimal.valueOf(number);
    }
    if (given.kind() == Kind.TEXT) {
      String text = value.toString().strip();
      return text.length() < MAX_NUMBER_LENGTH && text.matches("[+-]?\\d+(\\.\\d*)?")
          ? new BigDecimal(text)
          : null;
    }
    return value instanceof BigDecimal number ? number : null;
  }

  private static boolean holds(Type type, BigDecimal number, ZoneId zone) {
    if (number.scale() > type.scale()) {
      return false;
    }
    try {
      Values.cast(number, Type.decimal(Integer.MAX_VALUE, number.scale()), type, zone);
      return true;
    } catch (LockstepException e) {
      return false;
    }
  }

  private static @Nullable Type ofTime(Object value, Type given, Type inferred, ZoneId zone) {
    Instant instant =
        switch (given.kind()) {
          case TIMESTAMP -> Timestamps.toInstant((Long) value, given.precision());
          case TEXT -> Timestamps.tryParse((String) value, zone);
          default -> null;
        };
    if (instant == null) {
      return null;
    }
    int digits = 3;
    while (instant.get(ChronoField.NANO_OF_SECOND) % Timestamps.nanosPerTick(digits) != 0) {
      digits += 3;
    }
    boolean fits =
        inferred.kind() == Kind.DATE
            ? LocalTime.ofInstant(instant, zone).equals(LocalTime.MIDNIGHT)
            : digits <= inferred.precision() && isInRange(instant, inferred);
    return fits ? null : Type.timestamp(digits);
  }

  private static boolean isInRange(Instant instant, Type type) {
    return Math.abs(instant.getEpochSecond())
        < Long.MAX_VALUE / Timestamps.ticksPerSecond(type.precision());
  }
}
