package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Type;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a list of columns and their types, as in {@code id VARCHAR, price DECIMAL(12, 2)}. */
final class TypeList {
  private static final Pattern ENTRY =
      Pattern.compile(
          "\\G\\s*(?:\"(?<quoted>[^\"]+)\"|(?<plain>[^,]+?))\\s+(?<type>[A-Za-z]+)\\s*"
              + "(?:\\(\\s*(?<precision>\\d{1,9})\\s*(?:,\\s*(?<scale>\\d{1,9})\\s*)?\\)\\s*)?"
              + "(?:,|$)");

  private TypeList() {}

  /** Returns the types by names that ignore case, or null if the text is no such list. */
  static @Nullable Map<String, Type> parse(String text) {
    Map<String, Type> types = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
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
      case "TINYINT" -> Type.TINYINT;
      case "SMALLINT" -> Type.SMALLINT;
      case "INTEGER", "INT" -> Type.INTEGER;
      case "BIGINT" -> Type.BIGINT;
      case "REAL", "FLOAT" -> Type.REAL;
      case "DOUBLE" -> Type.DOUBLE;
      case "VARCHAR", "TEXT" -> Type.TEXT;
      case "VARBINARY" -> Type.BINARY;
      case "DATE" -> Type.DATE;
      case "TIME" -> Type.TIME;
      case "TIMESTAMP" -> {
        int digits = number(entry, "precision", 6);
        yield digits > 9 ? null : Type.timestamp(Math.max(3, (digits + 2) / 3 * 3));
      }
      case "DECIMAL", "NUMERIC" -> {
        int precision = number(entry, "precision", 0);
        int scale = number(entry, "scale", 0);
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
