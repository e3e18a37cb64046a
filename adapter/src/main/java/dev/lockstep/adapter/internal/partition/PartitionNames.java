package dev.lockstep.adapter.internal.partition;

import com.google.common.net.PercentEscaper;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Values;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Turns a column's value into the name of one folder, whatever characters it has. */
final class PartitionNames {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";
  private static final int LONGEST_NAME = 255;

  /** A key that began with a dot would hide its folder. */
  private static final PercentEscaper KEYS = new PercentEscaper("-_", false);

  private static final PercentEscaper VALUES = new PercentEscaper("-_.", false);

  private PartitionNames() {}

  static String of(Column column, @Nullable Object value, ZoneId zone) {
    String text = value == null ? NULL : escape(Values.format(value, column.type(), zone));
    String name = KEYS.escape(column.name()) + "=" + text;
    if (name.length() > LONGEST_NAME) {
      throw new LockstepException(
          LockstepException.Code.INVALID_VALUE,
          "The value "
              + Values.quote(text)
              + " of "
              + column.name()
              + " is too long for the name of a folder");
    }
    return name;
  }

  private static String escape(String text) {
    // Half of a surrogate pair has no encoding.
    String escaped =
        VALUES.escape(new String(text.getBytes(StandardCharsets.UTF_8), StandardCharsets.UTF_8));
    boolean readsAsNull = escaped.equalsIgnoreCase("NULL") || escaped.equals(NULL);
    return readsAsNull
        ? "%"
            + HexFormat.of().withUpperCase().toHexDigits((byte) text.charAt(0))
            + escaped.substring(1)
        : escaped;
  }

  /** Returns whether a reader gets a value back from its folder's name alone. */
  static boolean suffices(@Nullable Object value, Type type, ZoneId zone) {
    String text = value == null ? null : Values.format(value, type, zone);
    return switch (type.kind()) {
      case TINYINT, SMALLINT, INTEGER, BIGINT -> text == null || text.matches("-?\\d{1,18}");
      case DATE -> text == null || text.matches("\\d{4}-\\d\\d-\\d\\d");
      // An empty name is NULL, and 07 is the number 7.
      case TEXT -> text == null || !text.matches("|0\\d");
      default -> false;
    };
  }
}
