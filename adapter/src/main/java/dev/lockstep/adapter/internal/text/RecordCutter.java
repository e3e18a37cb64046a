package dev.lockstep.adapter.internal.text;

import java.util.List;

/** Cuts the records of one block into cells, some at a time. */
public interface RecordCutter {
  /**
   * Moves on to the next records, and returns how many they are; 0 at the end.
   *
   * @throws MalformedText with a position in the block
   */
  int next(int mostRows);

  /** Returns the keys of the columns that are known so far. Later ones are added at the end. */
  List<String> keys();

  /** Returns a column's cells in the current records. */
  Cells cells(String key);

  /** Returns the place in the block of a position in the bytes of the current cells. */
  default int place(int position) {
    return position;
  }
}
