package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.DecodeBuffers;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** How the records of one file lie in its text. It is immutable. */
public interface RecordLayout {
  TextStream text();

  /** Returns the offset of the first record. */
  long start();

  Quoting quoting();

  /** Returns the character between values, which hints at the decimal mark, or 0. */
  default int delimiter() {
    return 0;
  }

  /** Returns the keys of the columns that are known before any record is read. */
  List<String> keys();

  /** Returns all that is written above a column, which may give its zone or its order of dates. */
  default String heading(String key) {
    return key;
  }

  /** Returns the keys that are columns of the table, out of all, given those without a value. */
  List<String> columns(List<String> keys, Set<String> empty);

  /**
   * Returns where the last whole record ends in a block that stops at any byte, or 0.
   *
   * @param tolerant whether malformed records are going to be skipped
   */
  int lastBoundary(TextBlock block, boolean tolerant);

  /** Returns the last block of the file without whatever follows the records. */
  TextBlock withoutFooter(TextBlock last);

  /**
   * Starts to cut a block.
   *
   * @param wanted the keys whose cells will be asked for, or null for all
   * @param skipped if given, is told of each malformed record, which is then passed over
   */
  RecordCutter cut(
      TextBlock block,
      @Nullable List<String> wanted,
      DecodeBuffers buffers,
      @Nullable Consumer<MalformedText> skipped);
}
