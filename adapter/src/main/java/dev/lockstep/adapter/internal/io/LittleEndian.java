package dev.lockstep.adapter.internal.io;

import java.io.EOFException;
import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;

/** Reads and writes little-endian words in byte arrays, and fills arrays from files. */
public final class LittleEndian {
  /** Buffers have this many spare bytes, so that a whole word can be read at any position. */
  public static final int PADDING = 16;

  /** A channel copies through native memory that each thread keeps, so reads are kept small. */
  private static final int MOST_BYTES_PER_READ = 1 << 17;

  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private LittleEndian() {}

  public static long getLong(byte[] bytes, int position) {
    return (long) LONGS.get(bytes, position);
  }

  public static int getInt(byte[] bytes, int position) {
    return (int) INTS.get(bytes, position);
  }

  /** Widens an IEEE 754 half-precision number. */
  public static float getHalf(byte[] bytes, int position) {
    int bits = getInt(bytes, position);
    int exponent = bits >>> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    float size;
    if (exponent == 0x1F) {
      size = fraction == 0 ? Float.POSITIVE_INFINITY : Float.NaN;
    } else {
      size = Math.scalb((float) (exponent == 0 ? 2 * fraction : 0x400 | fraction), exponent - 25);
    }
    return (bits & 0x8000) == 0 ? size : -size;
  }

  public static void putLong(byte[] bytes, int position, long value) {
    LONGS.set(bytes, position, value);
  }

  /** Fills the start of an array with the {@code length} bytes at an offset in a file. */
  public static void read(FileChannel file, long offset, byte[] bytes, int length)
      throws IOException {
    int filled = 0;
    while (filled < length) {
      int wanted = Math.min(MOST_BYTES_PER_READ, length - filled);
      int count = file.read(ByteBuffer.wrap(bytes, filled, wanted), offset + filled);
      if (count < 0) {
        throw new EOFException();
      }
      filled += count;
    }
  }
}
