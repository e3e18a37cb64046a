package dev.lockstep.engine;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * Numbers distinct strings from 0, which is always the empty string. It only grows, and any thread
 * may read it while another adds to it. Vectors that share a dictionary are cheap to compare, group
 * and join, so a source should keep one for each column while the column's values repeat.
 */
public final class Dictionary {
  private static final int BYTES_PER_ENTRY = 96;

  private final Map<String, Integer> codes = new HashMap<>();
  private volatile String[] strings = new String[8];
  private volatile int size;
  private volatile long bytes;

  public Dictionary() {
    add("");
  }

  /** Returns the code of a string, adding the string if it is new. */
  public synchronized int add(String text) {
    Integer known = codes.get(text);
    if (known != null) {
      return known;
    }
    int code = size;
    String[] grown = code < strings.length ? strings : Arrays.copyOf(strings, 2 * code);
    grown[code] = text;
    codes.put(text, code);
    long total = bytes + BYTES_PER_ENTRY + text.length();
    bytes = total;
    strings = grown;
    size = code + 1;
    return code;
  }

  /** Returns the code of a string, or -1 if it has none. */
  public synchronized int find(String text) {
    return codes.getOrDefault(text, -1);
  }

  public String get(int code) {
    return strings[code];
  }

  public int size() {
    return size;
  }

  /** Returns roughly how much memory the strings take. */
  public long bytes() {
    return bytes;
  }
}
