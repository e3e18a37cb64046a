package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.LittleEndian;

/**
 * Some consecutive bytes of a file's text, at the start of a padded array.
 *
 * @param offset where they lie in the text
 * @param complete whether they end where a record does
 */
public record TextBlock(byte[] bytes, int length, long offset, boolean complete) {
  /** Returns whether the last line has no line end, as when it is still being written. */
  boolean isUnfinished() {
    return length > 0 && bytes[length - 1] != '\n' && bytes[length - 1] != '\r';
  }

  /** Returns where the line after the one at {@code position} begins, or the length. */
  public int lineEnd(int position) {
    for (int at = position; at < length; at++) {
      if (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n')) {
        return at + 1;
      }
    }
    return length;
  }

  /** Returns where the text of a file's first block begins. */
  public int afterByteOrderMark() {
    return LittleEndian.getInt(bytes, 0) << 8 == 0xBFBBEF00 ? 3 : 0;
  }
}
