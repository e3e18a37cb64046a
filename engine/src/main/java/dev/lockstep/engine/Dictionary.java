package dev.lockstep.engine;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.Arrays;

/**
 * Numbers distinct strings from 0, which is always the empty string. A code that a vector uses
 * keeps its meaning, and any thread may read it while another adds to the dictionary. Vectors that
 * share a dictionary are cheap to compare, group and join, so a source should keep one for each
 * column while the column's values repeat.
 */
public final class Dictionary {
  /** The headers of a string and of its array, and on average the padding. */
  private static final int BYTES_PER_STRING = 44;

  private static final long FULL_BYTES = Math.min(8 << 20, Runtime.getRuntime().maxMemory() / 256);
  private static final int MIXER = 0x9E3779B9;
  private static final int[] NO_SLOTS = {};

  /**
   * A hash table that is at most half full, and is made when it is first needed. A slot is 0, or
   * has a code in the bits that number the slots and the rest of its string's hash above them.
   */
  private int[] slots = NO_SLOTS;

  private volatile String[] strings;
  private volatile int size;
  private volatile long bytes;
  private long stringBytes;

  public Dictionary() {
    this(new String[] {"", "", "", "", "", "", "", ""}, 1);
  }

  private Dictionary(String[] strings, int size) {
    long total = 0;
    for (int code = 0; code < size; code++) {
      total += bytesOf(strings[code]);
    }
    this.strings = strings;
    this.size = size;
    this.stringBytes = total;
    this.bytes = total + (long) Integer.BYTES * strings.length;
  }

  /**
   * Takes over an array of strings that are known to differ, of which the first is empty. It hashes
   * none of them until a code is looked for.
   */
  public static Dictionary ofDistinct(String[] strings) {
    checkArgument(strings.length > 0 && strings[0].isEmpty(), "the first string must be empty");
    return new Dictionary(strings, strings.length);
  }

  /** Returns the code of a string, adding the string if it is new. */
  public synchronized int add(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    int slot = slotOf(text);
    int mask = slots.length - 1;
    if (slots[slot] != 0) {
      return slots[slot] & mask;
    }
    int code = size;
    String[] grown = code < strings.length ? strings : Arrays.copyOf(strings, 2 * code);
    grown[code] = text;
    slots[slot] = (hash(text) & ~mask) | code;
    stringBytes += bytesOf(text);
    strings = grown;
    size = code + 1;
    measure();
    return code;
  }

  /** Returns the code of a string, or -1 if it has none. */
  public synchronized int find(String text) {
    if (text.isEmpty()) {
      return 0;
    }
    int slot = slotOf(text);
    return slots[slot] == 0 ? -1 : slots[slot] & (slots.length - 1);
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

  /**
   * Returns whether the values seem not to repeat, so that whoever makes vectors should go on with
   * a new dictionary and let this one be freed. The size at which that is so follows Java's heap.
   */
  public boolean isFull() {
    return bytes > FULL_BYTES;
  }

  /**
   * Forgets the strings from a code on. Only whoever added them may do so, and only if no vector
   * that uses them has been handed to anyone else.
   */
  public synchronized void truncate(int newSize) {
    checkArgument(newSize >= 1 && newSize <= size, "cannot cut %s strings to %s", size, newSize);
    if (size - newSize > newSize / 8 || 2L * size > slots.length) {
      slots = NO_SLOTS;
    }
    // Emptying slots in the reverse of the order in which they were filled breaks no chain.
    for (int code = size - 1; code >= newSize; code--) {
      if (slots.length > 0) {
        slots[slotOf(strings[code])] = 0;
      }
      stringBytes -= bytesOf(strings[code]);
      strings[code] = "";
    }
    size = newSize;
    if (strings.length / 2 > newSize) {
      strings = Arrays.copyOf(strings, newSize);
    }
    measure();
  }

  /** Returns the slot that has a string, or else the free one that it would get. */
  private int slotOf(String text) {
    if (2L * size > slots.length) {
      index();
    }
    int[] table = slots;
    int mask = table.length - 1;
    int hash = hash(text);
    int slot = hash & mask;
    for (int entry = table[slot]; entry != 0; entry = table[slot]) {
      if (((entry ^ hash) & ~mask) == 0 && strings[entry & mask].equals(text)) {
        break;
      }
      slot = (slot + 1) & mask;
    }
    return slot;
  }

  private void index() {
    String[] all = strings;
    int count = size;
    int[] table = new int[Math.max(16, 4 * Integer.highestOneBit(count))];
    int mask = table.length - 1;
    for (int code = 1; code < count; code++) {
      int hash = hash(all[code]);
      int slot = hash & mask;
      while (table[slot] != 0) {
        slot = (slot + 1) & mask;
      }
      table[slot] = (hash & ~mask) | code;
    }
    slots = table;
    measure();
  }

  private void measure() {
    bytes = stringBytes + Integer.BYTES * ((long) strings.length + slots.length);
  }

  private static int hash(String text) {
    int mixed = text.hashCode() * MIXER;
    return mixed ^ (mixed >>> 15);
  }

  /** Java keeps a string in one byte a character if it can, and else in two. */
  static long bytesOf(String text) {
    int bits = 0;
    for (int i = 0; i < text.length(); i++) {
      bits |= text.charAt(i);
    }
    return BYTES_PER_STRING + (bits < 256 ? 1L : 2L) * text.length();
  }
}
