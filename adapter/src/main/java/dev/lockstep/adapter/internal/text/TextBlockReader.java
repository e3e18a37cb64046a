package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.io.LittleEndian;
import java.util.Arrays;

/** Cuts a file's text into blocks of whole records, which threads can then read side by side. */
final class TextBlockReader {

  /** Small enough for a block to stay in the processor's cache while it is decoded. */
  private static final int BLOCK_BYTES = 440 << 10;

  /** Each block leaves at least this much, so that the last one holds all of a footer. */
  private static final int TAIL_BYTES = 4 << 10;

  private final RecordLayout layout;
  private final TextStream.OpenText input;
  private final RecordLimit limit;
  private final boolean tolerant;
  private final int firstSize;
  private byte[] carried = {};
  private long offset;
  private boolean ended;

  /** Starts at the first record, where the input stands; {@code size} is a guess of the rest. */
  TextBlockReader(RecordLayout layout, TextStream.OpenText input, FileOptions options, long size) {
    this.layout = layout;
    this.input = input;
    this.offset = layout.start();
    this.limit = RecordLimit.of(options);
    this.tolerant = options.flag("ignore_errors", false);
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
      if (size > limit.bytes()) {
        throw layout.text().error(offset, limit.problem());
      }
      size = (int) Math.min(2L * size, limit.bytes() + 2 * TAIL_BYTES);
      bytes = Arrays.copyOf(bytes, size + LittleEndian.PADDING);
    }
  }

  private int lastBoundary(byte[] bytes, int length) {
    TextBlock block = new TextBlock(bytes, length, offset, false);
    try {
      return layout.lastBoundary(block, tolerant);
    } catch (MalformedText e) {
      throw layout.text().error(block, e);
    }
  }
}
