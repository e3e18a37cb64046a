package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import java.util.List;

/**
 * A source whose rows lie in pieces, which threads can share whether or not it is in time order.
 * Given a request with a {@link Share}, it returns the pieces of that share, and of those exactly
 * the rows in the time range, even if the time is not among the columns. If the source is not
 * ordered, other rows may come too.
 */
public interface PiecewiseSource extends Source {
  /**
   * Returns how many pieces are worth a thread, or 0 if the source cannot be read in shares.
   *
   * @param anyOrder whether the rows may come in another order than their usual one
   */
  int pieces(boolean anyOrder);

  /**
   * Returns a row of the request's summaries for each piece that states them. {@link #read} leaves
   * out those pieces.
   */
  default List<Batch> summarize(OperatorScanRequest request) {
    return List.of();
  }
}
