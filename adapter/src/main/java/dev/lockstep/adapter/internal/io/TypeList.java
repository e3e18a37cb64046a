package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Type;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the types of columns, written as {@code id VARCHAR, price DECIMAL(12, 2)}, as a struct of
 * names and types, or as a list of bare types.
 */
final class TypeList {
  private static final String TYPE =
      "(?<type>[a-z][a-z0-9_]*)(?:\\s+precision)?\\s*"
          + "(?:\\(\\s*(?<precision>\\d{1,9})\\s*(?:,\\s*(?<scale>\\d{1,9})\\s*)?\\)\\s*)?"
          + "(?:with(?:out)?\\s+time\\s+zone\\s*)?";
  private static final Pattern BARE = Pattern.compile("(?i)\\s*" + TYPE);
  private static final Pattern ENTRY =
      Pattern.compile(
          "(?i)\\G\\s*(?:\"(?<quoted>[^\"]+)\"|(?<plain>[^,]+?))\\s+" + TYPE + "(?:,|$)");

  private TypeList() {}

  /** Returns the types by the names of their columns, or null if the text is no such list. */
  static @Nullable Map<String, Type> parse(String text, List<String> names) {
    Map<String, String> written = OptionValues.struct(text);
    List<String> bare = OptionValues.list(text);
    if (bare != null) {
      written = new HashMap<>();
      for (int column = 0; column < Math.min(bare.size(), names.size()); column++) {
        written.put(names.get(column), bare.get(column));
      }
    }
    return written == null ? parseEntries(text) : parseEach(written);
  }

  private static @Nullable Map<String, Type> parseEach(Map<String, String> written) {
    Map<String, Type> types = new HashMap<>();
    for (Map.Entry<String, String> column : written.entrySet()) {
      Matcher bare = BARE.matcher(column.getValue());
      Type type = bare.matches() ? type(bare) : null;
      if (type == null) {
        return null;
      }
      types.put(column.getKey(), type);
    }
    return types;
  }

  private static @Nullable Map<String, Type> parseEntries(String text) {
    Map<String, Type> types = new LinkedHashMap<>();
    Matcher entry = ENTRY.matcher(text);
    int end = 0;
    while (entry.find()) {
      Type type = type(entry);
      if (type == null) {
        return null;
      }
      types.put(entry.group(entry.group("quoted") == null ? "plain" : "quoted"), type);
      end = entry.end();
    }
    return text.substring(end).isBlank() ? types : null;
  }

  private static @Nullable Type type(Matcher entry) {
    return switch (entry.group("type").toUpperCase(Locale.ROOT)) {
      case "BOOLEAN", "BOOL" -> Type.BOOLEAN;
      case "TINYINT", "INT1" -> Type.TINYINT;
      case "SMALLINT", "INT2", "SHORT", "UTINYINT" -> Type.SMALLINT;
      case "INTEGER", "INT", "INT4", "INT32", "USMALLINT" -> Type.INTEGER;
      case "BIGINT", "INT8", "INT64", "LONG", "UINTEGER" -> Type.BIGINT;
      case "UBIGINT" -> Type.decimal(20, 0);
      case "HUGEINT" -> Type.decimal(38, 0);
      case "REAL", "FLOAT", "FLOAT4" -> Type.REAL;
      case "DOUBLE", "FLOAT8" -> Type.DOUBLE;
      case "VARCHAR", "TEXT", "STRING", "CHAR", "UUID", "JSON" -> Type.TEXT;
      case "VARBINARY", "BLOB", "BYTEA" -> Type.BINARY;
      case "DATE" -> Type.DATE;
      case "TIME" -> Type.TIME;
      case "INTERVAL", "DURATION" -> Type.DURATION;
      case "TIMESTAMP_S", "TIMESTAMP_MS" -> Type.timestamp(3);
      case "TIMESTAMP_NS" -> Type.timestamp(9);
      case "TIMESTAMP", "TIMESTAMPTZ", "DATETIME" -> {
        int digits = number(entry, "precision", 6);
        yield digits > 9 ? null : Type.timestamp(Math.max(3, (digits + 2) / 3 * 3));
      }
      case "DECIMAL", "NUMERIC" -> {
        int precision = number(entry, "precision", 18);
        int scale = number(entry, "scale", entry.group("precision") == null ? 3 : 0);
        yield precision < 1 || precision > 38 || scale > precision
            ? null
            : Type.decimal(precision, scale);
      }
      default -> null;
    };
  }

  private static int number(Matcher entry, String group, int otherwise) {
    return entry.group(group) == null ? otherwise : Integer.parseInt(entry.group(group));
  }
}
