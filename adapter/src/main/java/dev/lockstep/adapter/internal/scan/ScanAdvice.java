package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.engine.internal.ColumnHint;
import dev.lockstep.engine.internal.Summary;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a scan tells Lockstep's own sources beyond a {@code ScanRequest}. Its columns are the
 * source's.
 *
 * @param scan the same for the readers of all the parts of one scan, which may so share memory
 * @param share the pieces that a {@link PiecewiseSource} is to read, or null to read by time
 * @param anyOrder whether the pieces of a share may come in another order than their usual one
 * @param summaries if there are any, all that the query wants of the rows
 */
public record ScanAdvice(
    Object scan,
    @Nullable Share share,
    boolean anyOrder,
    List<ColumnHint> hints,
    List<Summary> summaries) {
  /** Returns the advice that comes with a request, which is none unless a scan made it. */
  public static ScanAdvice of(ScanRequest request) {
    return request instanceof OperatorScanRequest own
        ? own.advice()
        : new ScanAdvice(request, null, false, List.of(), List.of());
  }
}
