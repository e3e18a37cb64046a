package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import java.util.Arrays;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Finds the dictionary code of a text from its bytes, so that a repeated value makes no string. One
 * thread uses it at a time, and every array must have {@link LittleEndian#PADDING}.
 */
public final class TextCodes {
  /** About what a distinct text takes beyond its bytes, here and in the dictionary. */
  public static final int BYTES_PER_TEXT = 200;

  /** The headers of a string, its array and the copy here, and its place in the dictionary. */
  private static final int OBJECT_BYTES_PER_TEXT = 80;

  private static final int FIRST_SLOTS = 64;
  private static final long MIXER = 0x9E3779B97F4A7C15L;

  private final Shared shared;
  private Dictionary dictionary;

  /** Two words a slot: the hash, which for up to 8 bytes is those bytes; then length and code. */
  private long[] slots = new long[2 * FIRST_SLOTS];

  /** The bytes of the longer texts, by slot. */
  private byte[][] longTexts = new byte[FIRST_SLOTS][];

  private int size;
  private long textBytes;

  TextCodes(Shared shared) {
    this.shared = shared;
    this.dictionary = shared.current();
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  /**
   * Moves on to a new dictionary if the values do not repeat, which bounds the memory. Call it
   * between batches.
   *
   * @return whether it did, so that the codes given so far no longer hold
   */
  public boolean renew() {
    Dictionary current = shared.current();
    if (current == dictionary) {
      return false;
    }
    dictionary = current;
    slots = new long[2 * FIRST_SLOTS];
    longTexts = new byte[FIRST_SLOTS][];
    size = 0;
    textBytes = 0;
    return true;
  }

  /** Returns what this coder takes, with the strings that it has put in the dictionary. */
  long bytes() {
    return textBytes + (2L * Long.BYTES + Integer.BYTES) * longTexts.length;
  }

  /** Returns the code that was {@linkplain #add added} for some bytes, or -1. */
  public int find(byte[] bytes, int from, int to) {
    int length = to - from;
    if (length == 0) {
      return 0;
    }
    long hash = hash(bytes, from, length);
    int mask = longTexts.length - 1;
    for (int slot = firstSlot(hash, mask); ; slot = (slot + 1) & mask) {
      long entry = slots[2 * slot + 1];
      if (entry == 0) {
        return -1;
      }
      if (slots[2 * slot] == hash
          && (int) (entry >>> 32) == length
          && (length <= 8 || Arrays.equals(longTexts[slot], 0, length, bytes, from, to))) {
        return (int) entry;
      }
    }
  }

  /** Notes the text for which some bytes stand, and returns its code. */
  public int add(byte[] bytes, int from, int to, String text) {
    if (3 * ++size > longTexts.length) {
      grow();
    }
    int length = to - from;
    int code = dictionary.add(text);
    textBytes += OBJECT_BYTES_PER_TEXT + 2L * length;
    int slot = place(hash(bytes, from, length), (long) length << 32 | code);
    if (length > 8) {
      longTexts[slot] = Arrays.copyOfRange(bytes, from, to);
    }
    return code;
  }

  /** Returns a vector that has the same text in every row. */
  public TextVector repeat(String text, int rows) {
    renew();
    int[] codes = new int[rows];
    Arrays.fill(codes, dictionary.add(text));
    return new TextVector(codes, dictionary, null, rows);
  }

  private void grow() {
    long[] oldSlots = slots;
    byte[][] oldTexts = longTexts;
    slots = new long[2 * oldSlots.length];
    longTexts = new byte[2 * oldTexts.length][];
    for (int slot = 0; slot < oldTexts.length; slot++) {
      if (oldSlots[2 * slot + 1] != 0) {
        longTexts[place(oldSlots[2 * slot], oldSlots[2 * slot + 1])] = oldTexts[slot];
      }
    }
  }

  private int place(long hash, long entry) {
    int mask = longTexts.length - 1;
    int slot = firstSlot(hash, mask);
    while (slots[2 * slot + 1] != 0) {
      slot = (slot + 1) & mask;
    }
    slots[2 * slot] = hash;
    slots[2 * slot + 1] = entry;
    return slot;
  }

  private static int firstSlot(long hash, int mask) {
    return (int) ((hash * MIXER) >>> Long.numberOfLeadingZeros(mask));
  }

  private static long hash(byte[] bytes, int from, int length) {
    if (length <= 8) {
      return LittleEndian.getLong(bytes, from) & (-1L >>> (64 - 8 * length));
    }
    long hash = 0;
    for (int offset = 0; offset < length - 8; offset += 8) {
      hash = Long.rotateLeft((hash ^ LittleEndian.getLong(bytes, from + offset)) * MIXER, 29);
    }
    return hash ^ LittleEndian.getLong(bytes, from + length - 8);
  }

  /** The dictionary that the threads of a scan share for one column. */
  static final class Shared {
    private static final long MOST_BYTES = 8 << 20;

    private final Collection<Shared> ofScan;
    private final AtomicLong bytesOfScan;
    private final long mostBytesOfScan;
    private Dictionary dictionary = new Dictionary();
    private long countedBytes;

    /**
     * Joins the dictionaries of a scan, which keep the sum of their sizes in {@code bytesOfScan}.
     */
    Shared(Collection<Shared> ofScan, AtomicLong bytesOfScan, long mostBytesOfScan) {
      this.mostBytesOfScan = mostBytesOfScan;
      this.ofScan = ofScan;
      this.bytesOfScan = bytesOfScan;
    }

    synchronized Dictionary current() {
      long bytes = dictionary.bytes();
      long total = bytesOfScan.addAndGet(bytes - countedBytes);
      countedBytes = bytes;
      // Columns whose values repeat have less than their share, and so keep their dictionaries.
      if (bytes > MOST_BYTES
          || (total > mostBytesOfScan && bytes > mostBytesOfScan / Math.max(1, ofScan.size()))) {
        dictionary = new Dictionary();
        bytesOfScan.addAndGet(-countedBytes);
        countedBytes = 0;
      }
      return dictionary;
    }
  }
}
