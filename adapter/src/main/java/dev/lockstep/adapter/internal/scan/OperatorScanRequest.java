package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Execution;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A scan's request to its source. */
record OperatorScanRequest(
    List<Integer> columns, TimeRange range, Map<Integer, Set<Object>> keys, Execution execution)
    implements ScanRequest {
  @Override
  public int batchSize() {
    return execution.batchSize();
  }

  @Override
  public int threads() {
    return execution.threads();
  }

  @Override
  public void checkCancelled() {
    execution.checkCancelled();
  }
}
