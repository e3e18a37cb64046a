package dev.lockstep.postgres.internal.copy;

import com.google.common.collect.Sets;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.value.ClientValueDecoder;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import java.util.Arrays;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * How the rows of a COPY are written. The three signs are ASCII, and so never part of another
 * character.
 */
public record CopyOptions(
    Format format,
    byte delimiter,
    String nullText,
    boolean hasHeader,
    byte quote,
    byte escape,
    boolean quotesAll) {
  /** The start of binary data, before the flags and the length of an extension. */
  static final String SIGNATURE = "PGCOPY\n\377\r\n\0";

  private static final Set<String> NAMES =
      Set.of(
          "format",
          "delimiter",
          "null",
          "header",
          "quote",
          "escape",
          "force_quote",
          "encoding",
          "freeze");

  /** The layouts of the data. */
  public enum Format {
    TEXT,
    CSV,
    BINARY
  }

  /** Checks some options, whose names are in lower case. */
  public static CopyOptions of(Map<String, String> given) {
    for (String unknown : Sets.difference(given.keySet(), NAMES)) {
      throw ProtocolErrors.of(
          "0A000",
          "COPY has no option "
              + Values.quote(unknown)
              + " here; it has FORMAT, DELIMITER, NULL, HEADER, QUOTE, ESCAPE and FORCE_QUOTE *");
    }
    if (!given.getOrDefault("encoding", "utf8").matches("(?i)utf-?8")) {
      throw invalid("The only encoding is UTF8");
    }
    String name = given.getOrDefault("format", "text");
    Format format =
        Arrays.stream(Format.values())
            .filter(candidate -> candidate.name().equalsIgnoreCase(name))
            .findFirst()
            .orElseThrow(() -> invalid("The format of COPY with a client is text, csv or binary"));
    boolean csv = format == Format.CSV;
    if (!csv && Stream.of("quote", "escape", "force_quote").anyMatch(given::containsKey)) {
      throw invalid("QUOTE, ESCAPE and FORCE_QUOTE need FORMAT csv");
    }
    byte quote = sign(given, "quote", (byte) '"');
    byte delimiter = sign(given, "delimiter", (byte) (csv ? ',' : '\t'));
    if (csv
        ? delimiter == quote
        : delimiter == '\\' || delimiter == '.' || Character.isLetterOrDigit(delimiter)) {
      throw invalid("The delimiter cannot be " + Values.quote(Character.toString(delimiter)));
    }
    return new CopyOptions(
        format,
        delimiter,
        given.getOrDefault("null", csv ? "" : "\\N"),
        ClientValueDecoder.truth(given.getOrDefault("header", "false")),
        quote,
        sign(given, "escape", quote),
        ClientValueDecoder.truth(given.getOrDefault("force_quote", "false")));
  }

  private static byte sign(Map<String, String> given, String name, byte otherwise) {
    String text = given.get(name);
    if (text != null && !text.matches("[\\p{ASCII}&&[^\\r\\n]]")) {
      throw invalid("The " + name + " must be one ASCII character, and no line break");
    }
    return text == null ? otherwise : (byte) text.charAt(0);
  }

  private static RuntimeException invalid(String message) {
    return ProtocolErrors.of("22023", message);
  }

  /** Writes CopyInResponse or CopyOutResponse. */
  public void announce(char type, int columns, MessageWriter out) {
    int code = format == Format.BINARY ? 1 : 0;
    out.begin(type);
    out.putByte(code);
    out.putShort(columns);
    for (int i = 0; i < columns; i++) {
      out.putShort(code);
    }
    out.end();
  }
}
