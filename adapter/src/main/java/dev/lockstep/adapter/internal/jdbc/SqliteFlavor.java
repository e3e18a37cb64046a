package dev.lockstep.adapter.internal.jdbc;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.rel.internal.type.LockstepTypeFactory;
import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.SQLException;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * SQLite, where a column's declared type is a hint and each value has a class of its own: an 8-byte
 * integer or real, text or a blob. A value that is not of its column's type is converted if nothing
 * is lost, and fails the scan if not.
 */
record SqliteFlavor() implements DatabaseFlavor {
  /** Opens for reading and writing, with URIs, but makes no new file of a mistyped name. */
  static final Map<String, String> PROPERTIES = Map.of("open_mode", String.valueOf(0x02 | 0x40));

  private static final int LONG_DIGITS = 19;
  private static final long LARGEST_EXACT_DOUBLE = 1L << 53;

  private static final ResultColumnDecoder CONVERTED =
      (rows, index, type, zone, target) -> target.add(convert(rows.getObject(index), type));

  @Override
  public String embed(String query) {
    return QueryText.SQLITE.embed(query);
  }

  @Override
  public RemoteColumn describe(ReportedColumn column, TableProbe table) throws SQLException {
    String name = column.typeName();
    if (name.contains("datetime")
        || name.contains("timestamp")
        || table.isNamedAsTime(column) && !name.equals("date")) {
      return SqliteTimes.timestamp(column, table);
    }
    if (name.equals("date")) {
      return SqliteTimes.date(column, table);
    }
    Type type = declaredType(column);
    if (type == null) {
      type = typeOfValues(column, table);
    }
    return switch (type.kind()) {
      case TEXT -> column.readAs(type).takingKeys(true);
      case BINARY -> column.readAs(type);
      default -> column.readAs(type, CONVERTED);
    };
  }

  /** Goes by the parts of a name that SQLite itself goes by. */
  private static @Nullable Type declaredType(ReportedColumn column) {
    String name = column.typeName();
    if (name.contains("int") && !name.contains("point") && !name.contains("interval")) {
      return Type.BIGINT;
    } else if (name.matches(".*(char|clob|text).*")) {
      return Type.TEXT;
    } else if (name.matches(".*(blob|binary).*")) {
      return Type.BINARY;
    } else if (name.matches(".*(real|floa|doub).*")) {
      return Type.DOUBLE;
    } else if (name.startsWith("bool")) {
      return Type.BOOLEAN;
    } else if (name.equals("time")) {
      return Type.TIME;
    } else if (name.matches("decimal|numeric")
        && StandardFlavor.decimal(column).kind() == Type.Kind.DECIMAL) {
      // The precision is not enforced.
      int digits = Math.min(LONG_DIGITS + column.scale(), LockstepTypeFactory.DECIMAL_DIGITS);
      return Type.decimal(Math.max(column.precision(), digits), column.scale());
    }
    return null;
  }

  /** Returns the type that holds all values of a column that is computed or vaguely declared. */
  private static Type typeOfValues(ReportedColumn column, TableProbe table) throws SQLException {
    String classes =
        ("max(typeof(%1$s) = 'blob'), max(typeof(%1$s) = 'text' AND %1$s <> ''),"
                + " max(typeof(%1$s) = 'real'), max(typeof(%1$s) = 'integer'),"
                + " max(typeof(%1$s) = 'integer' AND %1$s NOT BETWEEN -%2$s AND %2$s)")
            .formatted(column.quoted(), LARGEST_EXACT_DOUBLE);
    boolean isNumeric = isDeclaredNumeric(column, table);
    return table.ask(
        classes,
        "",
        has -> {
          has.next();
          if (has.getBoolean(1) || has.getBoolean(2)) {
            return has.getBoolean(1) ? Type.BINARY : Type.TEXT;
          }
          if (!has.getBoolean(3) && has.getBoolean(4) && (!isNumeric || has.getBoolean(5))) {
            return Type.BIGINT;
          }
          return has.getBoolean(3) || column.typeName().matches("numeric|decimal")
              ? Type.DOUBLE
              : Type.TEXT;
        });
  }

  /**
   * Such a column stores 2.0 as an integer. The driver also says NUMERIC of a column with no type,
   * unless it stands on a value.
   */
  private static boolean isDeclaredNumeric(ReportedColumn column, TableProbe table)
      throws SQLException {
    return table.ask(
        column.quoted(),
        "WHERE " + column.quoted() + " IS NOT NULL LIMIT 1",
        first -> {
          first.next();
          return first.getMetaData().getColumnTypeName(1).matches("(?i)numeric|decimal|number");
        });
  }

  /**
   * Numbers sort before text, and text before blobs. So the added tests keep the values of the
   * other classes, which may be read as a key, and an index can still serve.
   */
  @Override
  public RemoteCondition hasKey(RemoteColumn column, Set<Object> keys) {
    String others = column.type().equals(Type.TEXT) ? "%1$s < '' OR %1$s >= x''" : "%1$s >= ''";
    return RemoteCondition.in(column.quoted(), keys).or(others.formatted(column.quoted()));
  }

  /** Empty text, which is what SQLite's shell imports for an empty cell, is NULL. */
  private static @Nullable Object convert(@Nullable Object value, Type type) {
    if (value == null || "".equals(value)) {
      return null;
    }
    if (value instanceof Number number
        && (type.equals(Type.DOUBLE) || type.equals(Type.BIGINT) && !(value instanceof Double))) {
      return number;
    }
    String text =
        value instanceof byte[] bytes
            ? new String(bytes, StandardCharsets.UTF_8)
            : value.toString();
    try {
      return switch (type.kind()) {
        case BIGINT -> new BigDecimal(text.strip()).longValueExact();
        case DECIMAL -> StandardDecoder.scaled(new BigDecimal(text.strip()), type);
        case TIME -> StandardDecoder.timeOfDay(text);
        case BOOLEAN ->
            value instanceof Number number
                ? Long.valueOf(number.doubleValue() == 0 ? 0 : 1)
                : Values.cast(text, Type.TEXT, type, ZoneOffset.UTC);
        default -> Values.cast(text, Type.TEXT, type, ZoneOffset.UTC);
      };
    } catch (NumberFormatException | ArithmeticException e) {
      throw ResultColumnDecoder.unreadable(text, type);
    }
  }
}
