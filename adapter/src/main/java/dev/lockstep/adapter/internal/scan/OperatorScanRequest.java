package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Resources;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A scan's request to its source. */
public record OperatorScanRequest(
    List<Integer> columns,
    TimeRange range,
    Map<Integer, Set<Object>> keys,
    ScanAdvice advice,
    Execution execution)
    implements ScanRequest {
  /** Returns the run that makes a request, or else one with a share of the process's memory. */
  public static Execution executionOf(ScanRequest request) {
    return request instanceof OperatorScanRequest own
        ? own.execution()
        : new Execution(
            Resources.defaults(), List.of(), Instant.now(), new Cancellation(Duration.ZERO));
  }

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
