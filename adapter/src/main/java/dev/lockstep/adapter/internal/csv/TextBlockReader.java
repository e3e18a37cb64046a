package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.Arrays;

/** Cuts a file's text into blocks of whole records, which threads can then read side by side. */
final class TextBlockReader {
  /** The most bytes in a record, and so in a field. */
  static final int LONGEST_RECORD = 16 << 20;

  /** Small enough for a block to stay in the processor's cache while it is decoded. */
  private static final int BLOCK_BYTES = 440 << 10;

  /** Each block leaves at least this much, so that the last one holds all of a footer. */
  private static final int TAIL_BYTES = 4 << 10;

  private final TextStream text;
  private final TextStream.OpenText input;
  private final CsvSyntax syntax;
  private final int firstSize;
  private byte[] carried = {};
  private long offset;
  private boolean ended;

  /** Starts at the first record, where the input stands; {@code size} is a guess of the rest. */
  TextBlockReader(
      TextStream text, TextStream.OpenText input, long offset, CsvSyntax syntax, long size) {
    this.text = text;
    this.input = input;
    this.offset = offset;
    this.syntax = syntax;
    this.firstSize = (int) Math.min(BLOCK_BYTES, size + 1) + TAIL_BYTES;
  }

  /** Returns whether the block last given ends the text. */
  boolean hasEnded() {
    return ended;
  }

  /** Returns the next block, which may be empty if it is the last. */
  TextBlock next(DecodeBuffers buffers) {
    int size = firstSize + carried.length;
    byte[] bytes = buffers.bytes(0, size);
    System.arraycopy(carried, 0, bytes, 0, carried.length);
    int filled = carried.length;
    while (true) {
      filled += input.read(bytes, filled, size - filled);
      ended = filled < size;
      int length = ended ? filled : lastBoundary(bytes, filled - TAIL_BYTES);
      if (length > 0 || ended) {
        carried = Arrays.copyOfRange(bytes, length, filled);
        offset += length;
        return new TextBlock(bytes, length, offset - length, true);
      }
      if (size > LONGEST_RECORD) {
        throw text.error(offset, tooLong());
      }
      size = Math.min(2 * size, LONGEST_RECORD + 2 * TAIL_BYTES);
      bytes = Arrays.copyOf(bytes, size + LittleEndian.PADDING);
    }
  }

  static String tooLong() {
    return "the row is longer than the limit of %s MiB; look for a quote that is never closed"
        .formatted(LONGEST_RECORD >> 20);
  }

  /** Returns where the last whole record before {@code limit} ends, or 0. */
  private int lastBoundary(byte[] bytes, int limit) {
    if (syntax.quote() != CsvSyntax.NONE && CsvScanner.contains(bytes, limit, syntax.quote())) {
      // A line end may lie inside quotes, and only reading from the start tells.
      CsvScanner records = new TextBlock(bytes, limit, offset, false).records(syntax, 0);
      try {
        int cells = 1;
        while (cells > 0) {
          cells = records.next();
        }
      } catch (MalformedText e) {
        throw text.error(offset, e);
      }
      return records.position();
    }
    int end = limit;
    while (end > 0 && bytes[end - 1] != '\n' && bytes[end - 1] != '\r') {
      end--;
    }
    return end;
  }
}
