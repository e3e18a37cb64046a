package dev.lockstep.adapter.internal.io;

import java.util.Arrays;

/** A growing array, to which little-endian values are written. */
public class ByteOutput {
  private byte[] bytes = new byte[256];
  private int size;

  public final byte[] bytes() {
    return bytes;
  }

  public final int size() {
    return size;
  }

  public final void clear() {
    size = 0;
  }

  public final byte[] toArray() {
    return Arrays.copyOf(bytes, size);
  }

  /** Writes the low {@code count} bytes of a value, least significant first. */
  public final void write(long value, int count) {
    reserve(Long.BYTES);
    LittleEndian.putLong(bytes, size, value);
    size += count;
  }

  public final void write(byte[] more, int count) {
    reserve(count);
    System.arraycopy(more, 0, bytes, size, count);
    size += count;
  }

  private void reserve(int count) {
    if (bytes.length - size < count) {
      bytes = Arrays.copyOf(bytes, Math.max(size + count, 2 * size));
    }
  }
}
