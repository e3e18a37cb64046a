package dev.lockstep.dialect.internal.parser;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.calcite.sql.parser.SqlParserPos;

/** Converts between the parser's lines and columns, which count from 1, and indexes in a text. */
public final class TextPositions {
  private final int length;
  private final int[] lineStarts;

  public TextPositions(String text) {
    length = text.length();
    IntStream.Builder starts = IntStream.builder().add(0);
    for (int i = 0; i < length; i++) {
      char next = text.charAt(i);
      if (next == '\n' || (next == '\r' && !text.startsWith("\n", i + 1))) {
        starts.add(i + 1);
      }
    }
    lineStarts = starts.build().toArray();
  }

  /** Returns the index of a place; for one beyond the text, its length. */
  public int index(int line, int column) {
    return line > lineStarts.length
        ? length
        : Math.min(length, lineStarts[line - 1] + Math.max(0, column - 1));
  }

  public SqlParserPos position(int index) {
    int found = Arrays.binarySearch(lineStarts, index);
    int line = found >= 0 ? found + 1 : -found - 1;
    return new SqlParserPos(line, index - lineStarts[line - 1] + 1);
  }
}
