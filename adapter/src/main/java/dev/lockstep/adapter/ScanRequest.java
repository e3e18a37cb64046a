package dev.lockstep.adapter;

import dev.lockstep.engine.TimeRange;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What one query needs from a {@link Source}. Lockstep implements it; sources only read it. */
public interface ScanRequest {
  /** Returns the indexes of the columns to read. With none, only the batches' sizes count. */
  List<Integer> columns();

  /** Returns the needed range of the time column. */
  TimeRange range();

  /**
   * Returns, for some column indexes, the only values that a needed row can have there, in the form
   * that {@link dev.lockstep.engine.Vector#get} returns. Rows with NULL there are not needed.
   */
  Map<Integer, Set<Object>> keys();

  /** Returns the best number of rows for a batch. */
  int batchSize();

  /** Returns how many threads the reader may keep busy. */
  int threads();

  /** Throws if the query was cancelled or timed out. Call it during long work between batches. */
  void checkCancelled();
}
