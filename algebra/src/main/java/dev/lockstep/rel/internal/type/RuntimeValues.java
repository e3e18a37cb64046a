package dev.lockstep.rel.internal.type;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.engine.internal.time.Values;
import java.time.ZoneId;
import java.time.ZoneOffset;
import org.apache.calcite.avatica.util.ByteString;
import org.apache.calcite.rel.type.RelDataType;
import org.jspecify.annotations.Nullable;

/** Converts between the engine's stored values and those of Calcite's generated code. */
public enum RuntimeValues {
  /** Timestamps are milliseconds on the zone's wall clock, as Calcite's date functions expect. */
  WALL_CLOCK,
  /** Timestamps stay ticks, so that they pass through arrays, maps and rows unchanged. */
  NESTED;

  private static final long NANOS_PER_MILLI = 1_000_000;

  public @Nullable Object toCalcite(@Nullable Object value, RelDataType sqlType, ZoneId zone) {
    return value == null ? null : toCalcite(value, Types.of(sqlType), zone);
  }

  public Object toCalcite(Object value, Type type, ZoneId zone) {
    return switch (type.kind()) {
      case BOOLEAN -> (Long) value != 0;
      case TINYINT -> ((Long) value).byteValue();
      case SMALLINT -> ((Long) value).shortValue();
      case INTEGER, DATE, MONTHS -> ((Long) value).intValue();
      case REAL -> ((Double) value).floatValue();
      case BINARY -> new ByteString((byte[]) value);
      case TIME -> (int) ((Long) value / NANOS_PER_MILLI);
      case DURATION -> (Long) value / NANOS_PER_MILLI;
      case TIMESTAMP ->
          this == NESTED
              ? value
              : (Object)
                  Timestamps.fromLocal(
                      Timestamps.toLocal((Long) value, type.precision(), zone), 3, ZoneOffset.UTC);
      default -> value;
    };
  }

  public @Nullable Object fromCalcite(@Nullable Object value, RelDataType sqlType, ZoneId zone) {
    if (value == null) {
      return null;
    }
    Type type = Types.of(sqlType);
    return switch (type.kind()) {
      case BINARY -> value instanceof ByteString bytes ? bytes.getBytes() : value;
      case DATE, MONTHS -> ((Number) value).longValue();
      case TIME, DURATION -> Math.multiplyExact(((Number) value).longValue(), NANOS_PER_MILLI);
      case TIMESTAMP -> {
        long number = ((Number) value).longValue();
        yield this == NESTED
            ? number
            : Timestamps.fromLocal(
                Timestamps.toLocal(number, 3, ZoneOffset.UTC), type.precision(), zone);
      }
      default -> Values.cast(value, Type.OTHER, type, zone);
    };
  }
}
