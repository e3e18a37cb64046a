package dev.lockstep.cli.internal.terminal;

import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Makes users' text safe for a terminal, and measures it there. */
public final class DisplayText {
  private DisplayText() {}

  /** Spells out the characters that would move the cursor, reorder the line or give commands. */
  public static String escape(String text) {
    if (isPlain(text)) {
      return text;
    }
    StringBuilder escaped = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char next = text.charAt(i);
      int named = "\n\r\t".indexOf(next);
      if (named >= 0) {
        escaped.append('\\').append("nrt".charAt(named));
      } else if (isControl(next)) {
        escaped.append("\\u").append(HexFormat.of().toHexDigits(next));
      } else {
        escaped.append(next);
      }
    }
    return escaped.toString();
  }

  public static boolean isControl(char character) {
    return Character.isISOControl(character)
        || (character >= 0x2028 && character <= 0x202e)
        || (character >= 0x2066 && character <= 0x2069);
  }

  /**
   * Returns the columns that escaped text takes: two for a Chinese character, none for an accent.
   */
  public static int width(String text) {
    return isPlain(text)
        ? text.length()
        : text.codePoints().map(point -> Math.max(0, WCWidth.wcwidth(point))).sum();
  }

  public static String padRight(String text, int width) {
    return text + " ".repeat(Math.max(0, width - width(text)));
  }

  public static String padLeft(String text, int width) {
    return " ".repeat(Math.max(0, width - width(text))) + text;
  }

  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
        return false;
      }
    }
    return true;
  }
}
