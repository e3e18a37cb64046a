package dev.lockstep.dialect.internal.parser;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads an array of one dimension as PostgreSQL writes it: <code>{1, "a b", NULL}</code>. */
public final class ArrayText {
  private final String text;
  private int next = 1;

  private ArrayText(String text) {
    this.text = text;
  }

  /** Returns the text of each element, or null if this is no such array. */
  public static @Nullable List<@Nullable String> parse(String written) {
    String text = written.strip();
    if (!text.startsWith("{") || !text.endsWith("}")) {
      return null;
    }
    List<@Nullable String> items = new ArrayList<>();
    ArrayText reader = new ArrayText(text);
    boolean empty = text.substring(1, text.length() - 1).isBlank();
    while (!empty && reader.next < text.length()) {
      if (!reader.readElement(items)) {
        return null;
      }
    }
    return items;
  }

  /** Reads an element and the sign after it, and returns whether they are well formed. */
  private boolean readElement(List<@Nullable String> items) {
    StringBuilder item = new StringBuilder();
    boolean quoted = false;
    boolean verbatim = false;
    int kept = 0;
    while (next < text.length()) {
      char sign = text.charAt(next++);
      if (sign == '"') {
        quoted = !quoted;
        verbatim = true;
      } else if (sign == '\\' && next < text.length()) {
        kept = item.append(text.charAt(next++)).length();
        verbatim = true;
      } else if (!quoted && (sign == ',' || sign == '{' || sign == '}')) {
        String value = item.substring(0, kept);
        items.add(!verbatim && value.equalsIgnoreCase("NULL") ? null : value);
        return (verbatim || kept > 0) && sign == (next == text.length() ? '}' : ',');
      } else if (quoted || !Character.isWhitespace(sign)) {
        kept = item.append(sign).length();
      } else if (!item.isEmpty()) {
        item.append(sign);
      }
    }
    return false;
  }
}
