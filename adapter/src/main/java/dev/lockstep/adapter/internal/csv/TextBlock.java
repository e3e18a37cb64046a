package dev.lockstep.adapter.internal.csv;

import dev.lockstep.adapter.internal.io.DecodeBuffers;

/**
 * Some consecutive bytes of a file's text, at the start of a padded array.
 *
 * @param offset where they lie in the text
 * @param complete whether they end where a record does
 */
record TextBlock(byte[] bytes, int length, long offset, boolean complete) {
  CsvScanner records(CsvSyntax syntax, int from) {
    return new CsvScanner(syntax, bytes, from, length, complete, new int[0]);
  }

  /** Returns all the records, to be read many at a time. */
  CsvScanner records(CsvSyntax syntax, DecodeBuffers buffers) {
    int[] bounds = buffers.ints(2 * Math.min(length + 1, TextSurvey.MOST_CELLS_AT_ONCE));
    return new CsvScanner(syntax, bytes, 0, length, complete, bounds);
  }

  /** Returns where the line after the one at {@code position} begins, or the length. */
  int lineEnd(int position) {
    for (int at = position; at < length; at++) {
      if (bytes[at] == '\n' || (bytes[at] == '\r' && bytes[at + 1] != '\n')) {
        return at + 1;
      }
    }
    return length;
  }
}
