package dev.lockstep.adapter.internal.text;

/** A position in the bytes of one cell, with the steps from which dates and times are read. */
final class CellCursor {
  private static final int SHORTEST_ABBREVIATION = 3;

  private byte[] bytes = {};
  private int position;
  private int end;

  void reset(byte[] text, int from, int to) {
    if (bytes != text) {
      bytes = text;
    }
    position = from;
    end = to;
  }

  int position() {
    return position;
  }

  boolean atEnd() {
    return position == end;
  }

  boolean endsWithin(int count) {
    return end - position <= count;
  }

  /** Returns the next byte, or -1 at the end. */
  int peek() {
    return position < end ? bytes[position] & 0xFF : -1;
  }

  boolean atDigit() {
    return position < end && bytes[position] >= '0' && bytes[position] <= '9';
  }

  boolean accept(int expected) {
    boolean found = position < end && bytes[position] == expected;
    position += found ? 1 : 0;
    return found;
  }

  /** Passes over a word in either case, if it comes next. */
  boolean acceptWord(String lowerCase) {
    int stop = position + lowerCase.length();
    boolean found =
        stop <= end && CellText.isWord(bytes, position, stop, lowerCase) && !isLetter(stop);
    position = found ? stop : position;
    return found;
  }

  /** Passes over a run of the given characters, and returns whether there was one. */
  boolean skipAny(String characters) {
    int start = position;
    while (position < end && characters.indexOf(bytes[position]) >= 0) {
      position++;
    }
    return position > start;
  }

  /** Reads up to {@code most} digits, and returns -1 if there are fewer than {@code fewest}. */
  int number(int fewest, int most) {
    int start = position;
    int stop = Math.min(end, start + most);
    int at = start;
    int value = 0;
    for (; at < stop; at++) {
      int digit = bytes[at] - '0';
      if (digit < 0 || digit > 9) {
        break;
      }
      value = 10 * value + digit;
    }
    position = at;
    return at - start < fewest ? -1 : value;
  }

  /** Reads one of some lower-case words, whole or abbreviated, and returns its index or -1. */
  int word(String[] words) {
    int stop = position;
    while (isLetter(stop)) {
      stop++;
    }
    int length = stop - position;
    for (int i = 0; length >= SHORTEST_ABBREVIATION && i < words.length; i++) {
      boolean same = length <= words[i].length();
      for (int letter = 0; same && letter < length; letter++) {
        same = (bytes[position + letter] | 0x20) == words[i].charAt(letter);
      }
      if (same) {
        position = stop;
        return i;
      }
    }
    return -1;
  }

  private boolean isLetter(int at) {
    return at < end && (bytes[at] | 0x20) >= 'a' && (bytes[at] | 0x20) <= 'z';
  }

  /** Reads all that is left. */
  String rest() {
    String rest = CellText.raw(bytes, position, end);
    position = end;
    return rest;
  }
}
