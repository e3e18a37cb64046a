package dev.lockstep.adapter.internal.io;

import java.util.HashMap;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/** The working memory for decoding one piece of a file, which a scan uses again for later ones. */
public final class DecodeBuffers {
  private final Pool pool;
  private final Map<Integer, byte[]> buffers = new HashMap<>();
  private final Map<String, TextCodes> textCodes = new HashMap<>();
  private int[] ints = {};
  private long[] longs = {};

  private DecodeBuffers(Pool pool) {
    this.pool = pool;
  }

  /** Returns the buffer with a number, with any contents, and padded beyond {@code size}. */
  public byte[] bytes(int number, int size) {
    byte[] buffer = buffers.get(number);
    if (buffer == null || buffer.length - LittleEndian.PADDING < size) {
      // Pieces differ a little in size, which should not cost a new buffer each time.
      buffer = new byte[size + Math.min(size / 16, 1 << 16) + LittleEndian.PADDING];
      buffers.put(number, buffer);
    }
    return buffer;
  }

  public int[] ints(int size) {
    if (ints.length < size) {
      ints = new int[size];
    }
    return ints;
  }

  public long[] longs(int size) {
    if (longs.length < size) {
      longs = new long[size];
    }
    return longs;
  }

  /** Returns the coder of a text column, whose dictionary the whole scan shares. */
  public TextCodes textCodes(String column) {
    return textCodes.computeIfAbsent(
        column,
        name ->
            new TextCodes(
                pool.dictionaries.computeIfAbsent(
                    name,
                    n ->
                        new TextCodes.Shared(
                            pool.dictionaries.values(),
                            pool.dictionaryBytes,
                            pool.mostDictionaryBytes))));
  }

  /** Returns what the buffers and coders take now. */
  public long size() {
    long total = (long) Integer.BYTES * ints.length + (long) Long.BYTES * longs.length;
    for (byte[] buffer : buffers.values()) {
      total += buffer.length;
    }
    for (TextCodes coder : textCodes.values()) {
      total += coder.bytes();
    }
    return total;
  }

  /** Hands this back to its pool. */
  public void release() {
    // An idle coder must not keep a dictionary that the scan has left behind.
    textCodes.values().forEach(TextCodes::renew);
    pool.idle.add(this);
  }

  /** The buffers of one scan. Any thread may use them. */
  public static final class Pool {
    private final Queue<DecodeBuffers> idle = new ConcurrentLinkedQueue<>();
    private final Map<String, TextCodes.Shared> dictionaries = new ConcurrentHashMap<>();

    private final AtomicLong dictionaryBytes = new AtomicLong();
    private final AtomicInteger readers = new AtomicInteger();

    /** The dictionaries of all a scan's columns together stay near this size. */
    private volatile long mostDictionaryBytes =
        Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 64);

    /** Gives up the speed of large shared dictionaries for memory. Call it before reading. */
    public void keepDictionariesSmall() {
      mostDictionaryBytes = Math.min(64 << 20, Runtime.getRuntime().maxMemory() / 1024);
    }

    /** Notes a reader that will borrow buffers until it {@linkplain #leave leaves}. */
    public void enter() {
      readers.incrementAndGet();
    }

    /** After the last reader, lets go of the buffers that are not in use. */
    public void leave() {
      if (readers.decrementAndGet() == 0) {
        idle.clear();
      }
    }

    public DecodeBuffers borrow() {
      DecodeBuffers buffers = idle.poll();
      return buffers == null ? new DecodeBuffers(this) : buffers;
    }
  }
}
