package dev.lockstep.rel.internal.type;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.DateString;
import org.apache.calcite.util.NlsString;
import org.apache.calcite.util.TimeString;
import org.apache.calcite.util.TimestampString;
import org.apache.calcite.util.TimestampWithTimeZoneString;
import org.jspecify.annotations.Nullable;

/** Reads Calcite's literals with all their digits. */
public final class Literals {
  private static final BigDecimal MILLIS_PER_DAY = BigDecimal.valueOf(86_400_000);

  private Literals() {}

  /**
   * Returns a literal as the engine stores its type. A timestamp is a wall-clock time in the zone.
   */
  public static @Nullable Object value(RexLiteral literal, ZoneId zone) {
    if (literal.isNull()) {
      return null;
    }
    Type type = Types.of(literal.getType());
    return switch (type.kind()) {
      case DATE -> (Object) (long) read(literal, DateString.class).getDaysSinceEpoch();
      case TIME -> Values.cast(read(literal, TimeString.class).toString(), Type.TEXT, type, zone);
      case TIMESTAMP -> timestamp(literal, type.precision(), zone);
      case DURATION -> whole(read(literal, BigDecimal.class).movePointRight(6));
      case MONTHS -> whole(read(literal, BigDecimal.class));
      case TEXT -> read(literal, NlsString.class).getValue();
      case BINARY -> read(literal, ByteString.class).getBytes();
      case OTHER -> other(literal, zone);
      default -> Values.cast(literal.getValue(), Type.OTHER, type, zone);
    };
  }

  /** Returns the length of an interval literal. INTERVAL DAY counts days of the calendar. */
  public static Span span(RexLiteral interval) {
    BigDecimal amount = read(interval, BigDecimal.class);
    if (Types.of(interval.getType()).kind() == Type.Kind.MONTHS) {
      return Span.months(whole(amount));
    }
    BigDecimal[] days = amount.divideAndRemainder(MILLIS_PER_DAY);
    return interval.getType().getSqlTypeName() == SqlTypeName.INTERVAL_DAY && days[1].signum() == 0
        ? Span.days(whole(days[0]))
        : Span.nanos(whole(amount.movePointRight(6)));
  }

  private static long timestamp(RexLiteral literal, int digits, ZoneId zone) {
    if (literal.getTypeName() == SqlTypeName.TIMESTAMP_TZ) {
      TimestampWithTimeZoneString zoned = read(literal, TimestampWithTimeZoneString.class);
      return Timestamps.parse(
          zoned.getLocalTimestampString().toString(), digits, zoned.getTimeZone().toZoneId());
    }
    return Timestamps.parse(read(literal, TimestampString.class).toString(), digits, zone);
  }

  private static @Nullable Object other(RexLiteral literal, ZoneId zone) {
    if (!(literal.getValue() instanceof List<?> items)) {
      return literal.getValue2();
    }
    List<@Nullable Object> values = new ArrayList<>();
    for (Object item : items) {
      RexLiteral field = (RexLiteral) item;
      values.add(RuntimeValues.NESTED.toCalcite(value(field, zone), field.getType(), zone));
    }
    return literal.getType().isStruct() ? values.toArray() : values;
  }

  private static long whole(BigDecimal amount) {
    try {
      return amount.setScale(0, RoundingMode.DOWN).longValueExact();
    } catch (ArithmeticException e) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "An interval of days or smaller units is at most 292 years; write it in months or years");
    }
  }

  private static <T> T read(RexLiteral literal, Class<T> form) {
    return requireNonNull(literal.getValueAs(form));
  }
}
