package dev.lockstep.adapter.internal.text;

/**
 * How a cell shows that it was in quotes, which is by the byte before it, and what follows from
 * that.
 *
 * @param escape what makes the next character inside quotes plain text; usually the quote itself
 * @param trims whether spaces around a value are dropped, and its accents composed
 */
public record Quoting(int quote, int escape, boolean trims, Meaning meaning) {
  /** No byte equals this. */
  public static final int NONE = 256;

  /** What quotes say about a value. */
  public enum Meaning {
    /** Nothing, as in a file that quotes every field. */
    NOTHING,
    /** That it is not NULL. */
    PRESENT,
    /** Also that it is a string: a column that has only quoted numbers is text. */
    STRING
  }

  public Quoting withoutMeaning() {
    return new Quoting(quote, escape, trims, Meaning.NOTHING);
  }

  /** Returns whether the cell that starts at {@code from} was in quotes. */
  public boolean isQuoted(byte[] bytes, int from) {
    return from > 0 && bytes[from - 1] == quote;
  }

  /** Returns whether a cell is in quotes that mark it as text, even if it is empty. */
  public boolean isMarkedAsText(byte[] bytes, int from) {
    return meaning != Meaning.NOTHING && isQuoted(bytes, from);
  }

  /** Returns the text for which the inside of a quoted cell stands. */
  String unescape(String inside) {
    if (escape == NONE || inside.indexOf(escape) < 0) {
      return inside;
    }
    StringBuilder text = new StringBuilder(inside.length());
    int index = 0;
    while (index < inside.length()) {
      char next = index + 1 < inside.length() ? inside.charAt(index + 1) : 0;
      if (inside.charAt(index) == escape && (next == quote || next == escape)) {
        index++;
      }
      text.append(inside.charAt(index++));
    }
    return text.toString();
  }
}
