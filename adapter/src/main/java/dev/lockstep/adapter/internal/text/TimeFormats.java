package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.FileOptions;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;

/** Turns {@code timestamp_format}, in the codes of strptime or of Java, into parsers. */
public final class TimeFormats {
  private TimeFormats() {}

  public static List<DateTimeFormatter> of(FileOptions options) {
    return options.items("timestamp_format").stream().map(pattern -> of(pattern, options)).toList();
  }

  private static DateTimeFormatter of(String pattern, FileOptions options) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    try {
      if (pattern.contains("%")) {
        appendCodes(builder, pattern);
      } else {
        builder.appendPattern(pattern);
      }
    } catch (IllegalArgumentException e) {
      throw options.invalid(
          "timestamp_format", "a pattern such as '%d/%m/%Y %H:%M' or 'dd/MM/yyyy HH:mm'");
    }
    return builder
        .parseDefaulting(ChronoField.ERA, 1)
        .toFormatter(Locale.US)
        .withResolverStyle(ResolverStyle.STRICT);
  }

  private static void appendCodes(DateTimeFormatterBuilder builder, String pattern) {
    String codes = pattern.replace("%-", "%").replace("%F", "%Y-%m-%d").replace("%T", "%H:%M:%S");
    int index = 0;
    while (index < codes.length()) {
      char character = codes.charAt(index++);
      if (character != '%' || index == codes.length()) {
        builder.appendLiteral(character);
        continue;
      }
      // A field that touches another must have its full width; any other may be short.
      boolean touches =
          codes.startsWith("%", index + 1) || (index >= 3 && codes.charAt(index - 3) == '%');
      int width = touches ? 2 : 1;
      switch (codes.charAt(index++)) {
        case 'Y' -> builder.appendValue(ChronoField.YEAR, 4);
        case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
        case 'm' -> builder.appendPattern("M".repeat(width));
        case 'd' -> builder.appendPattern("d".repeat(width));
        case 'H' -> builder.appendPattern("H".repeat(width));
        case 'I' -> builder.appendPattern("h".repeat(width));
        case 'M' -> builder.appendPattern("m".repeat(width));
        case 'S' -> builder.appendPattern("s".repeat(width));
        case 'j' -> builder.appendPattern(touches ? "DDD" : "D");
        case 'f', 'g', 'n' -> builder.appendFraction(ChronoField.NANO_OF_SECOND, 1, 9, false);
        case 'b' -> builder.appendPattern("MMM");
        case 'B' -> builder.appendPattern("MMMM");
        case 'a' -> builder.appendPattern("EEE");
        case 'A' -> builder.appendPattern("EEEE");
        case 'p' -> builder.appendPattern("a");
        case 'z' -> builder.appendPattern("[XXX][XX][X]");
        case 'Z' -> builder.appendPattern("z");
        case '%' -> builder.appendLiteral('%');
        default -> throw new IllegalArgumentException(pattern);
      }
    }
  }
}
