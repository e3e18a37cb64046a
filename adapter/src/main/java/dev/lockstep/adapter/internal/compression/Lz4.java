package dev.lockstep.adapter.internal.compression;

import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.Arrays;

/** LZ4's blocks: sequences of literals and a repeat, of which the last has only literals. */
public final class Lz4 {
  /** A length of this much goes on in further bytes. */
  private static final int CONTINUED = 15;

  /** No repeat may begin within so many bytes of a block's end. */
  private static final int MARGIN = 12;

  private final byte[] bytes;
  private final byte[] packed;
  private int size;

  private Lz4(byte[] bytes, int length) {
    this.bytes = bytes;
    this.packed = new byte[length + length / 255 + LittleEndian.PADDING];
  }

  /**
   * Unpacks a block, which may repeat what the output has before {@code start}, and returns where
   * the output now ends.
   */
  public static int unpack(byte[] bytes, int from, int length, byte[] output, int start) {
    int end = from + length;
    int at = from;
    int to = start;
    while (true) {
      int token = bytes[at++] & 0xFF;
      int literals = token >>> 4;
      for (int more = literals == CONTINUED ? 0xFF : 0; more == 0xFF; ) {
        more = bytes[at++] & 0xFF;
        literals = Math.addExact(literals, more);
      }
      Repeats.copy(bytes, at, output, to, literals);
      at += literals;
      to += literals;
      if (at >= end) {
        return at == end ? to : -1;
      }
      int distance = LittleEndian.getInt(bytes, at) & 0xFFFF;
      at += 2;
      int repeated = Repeats.SHORTEST + (token & CONTINUED);
      for (int more = (token & CONTINUED) == CONTINUED ? 0xFF : 0; more == 0xFF; ) {
        more = bytes[at++] & 0xFF;
        repeated = Math.addExact(repeated, more);
      }
      Repeats.expand(output, to, distance, repeated);
      to += repeated;
    }
  }

  /** Packs a part of an array, which needs no padding. */
  public static byte[] pack(byte[] bytes, int from, int length) {
    Lz4 packer = new Lz4(bytes, length);
    int to = from + length;
    packer.writeLiterals(Repeats.find(bytes, from, to, MARGIN, packer::writeSequence), to, 0);
    return Arrays.copyOf(packer.packed, packer.size);
  }

  private void writeSequence(int literalsFrom, int literalsTo, int distance, int length) {
    writeLiterals(literalsFrom, literalsTo, length - Repeats.SHORTEST);
    packed[size++] = (byte) distance;
    packed[size++] = (byte) (distance >>> Byte.SIZE);
    continueLength(length - Repeats.SHORTEST);
  }

  private void writeLiterals(int from, int to, int repeated) {
    packed[size++] = (byte) (Math.min(to - from, CONTINUED) << 4 | Math.min(repeated, CONTINUED));
    continueLength(to - from);
    System.arraycopy(bytes, from, packed, size, to - from);
    size += to - from;
  }

  private void continueLength(int length) {
    for (int left = length - CONTINUED; left >= 0; left -= 0xFF) {
      packed[size++] = (byte) Math.min(left, 0xFF);
    }
  }
}
