package dev.lockstep.adapter.internal.jdbc;

import com.google.common.base.CharMatcher;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the types other than TIMESTAMP with the getters that JDBC has for them. */
enum StandardDecoder implements ResultColumnDecoder {
  BOOLEAN,
  INTEGER,
  /** A float or a double. */
  FLOATING,
  DECIMAL,
  TEXT,
  /** CHAR(n), whose trailing spaces are no part of the value. */
  PADDED_TEXT,
  BINARY,
  DATE,
  TIME,
  /** A time of day as text, for drivers that fail on the end of the day or wrap around it. */
  TIME_TEXT;

  private static final Pattern END_OF_DAY = Pattern.compile("24:00(:00(\\.0*)?)?");

  static StandardDecoder of(Type type) {
    return switch (type.kind()) {
      case BOOLEAN -> BOOLEAN;
      case TINYINT, SMALLINT, INTEGER, BIGINT -> INTEGER;
      case REAL, DOUBLE -> FLOATING;
      case DECIMAL -> DECIMAL;
      case TEXT -> TEXT;
      case BINARY -> BINARY;
      case DATE -> DATE;
      case TIME -> TIME;
      case TIMESTAMP, DURATION, MONTHS, OTHER ->
          throw new IllegalArgumentException("no standard decoder reads " + type);
    };
  }

  @Override
  public void read(ResultSet rows, int index, Type type, ZoneId zone, VectorBuilder target)
      throws SQLException {
    switch (this) {
      case BOOLEAN, INTEGER -> {
        long value = this == INTEGER ? rows.getLong(index) : rows.getBoolean(index) ? 1 : 0;
        if (rows.wasNull()) {
          target.addNull();
        } else {
          target.addLong(value);
        }
      }
      case FLOATING -> {
        double value = type.kind() == Type.Kind.REAL ? rows.getFloat(index) : rows.getDouble(index);
        if (rows.wasNull()) {
          target.addNull();
        } else {
          target.addDouble(value);
        }
      }
      case DECIMAL -> target.add(scaled(rows.getBigDecimal(index), type));
      case TEXT -> target.add(rows.getString(index));
      case PADDED_TEXT -> {
        String text = rows.getString(index);
        target.add(text == null ? null : CharMatcher.is(' ').trimTrailingFrom(text));
      }
      case BINARY -> target.add(rows.getBytes(index));
      case DATE -> {
        LocalDate date = rows.getObject(index, LocalDate.class);
        target.add(date == null ? null : RemoteTimes.day(date));
      }
      case TIME -> {
        LocalTime time = rows.getObject(index, LocalTime.class);
        target.add(time == null ? null : time.toNanoOfDay());
      }
      case TIME_TEXT -> {
        String text = rows.getString(index);
        target.add(text == null ? null : timeOfDay(text));
      }
    }
  }

  static @Nullable BigDecimal scaled(@Nullable BigDecimal number, Type type) {
    BigDecimal scaled = number == null ? null : number.setScale(type.scale(), RoundingMode.HALF_UP);
    if (scaled != null && scaled.precision() > LockstepTypeFactory.DECIMAL_DIGITS) {
      throw ResultColumnDecoder.unreadable(scaled.toPlainString(), type);
    }
    return scaled;
  }

  /** Returns the nanoseconds since midnight; 24:00 is the last one of the day. */
  static long timeOfDay(String text) {
    try {
      return LocalTime.parse(text).toNanoOfDay();
    } catch (DateTimeException e) {
      if (END_OF_DAY.matcher(text).matches()) {
        return LocalTime.MAX.toNanoOfDay();
      }
      throw ResultColumnDecoder.unreadable(text, Type.TIME);
    }
  }
}
