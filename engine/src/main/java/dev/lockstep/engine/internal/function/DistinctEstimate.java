package dev.lockstep.engine.internal.function;

import static java.util.Objects.requireNonNull;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.DoubleVector;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.StateAccumulator;
import java.nio.charset.StandardCharsets;
import org.apache.datasketches.hll.TgtHllType;
import org.apache.datasketches.hll.Union;

/** HYPERLOGLOG: about how many distinct values there are, with a standard error of 0.81%. */
public final class DistinctEstimate extends StateAccumulator<Union> {
  private static final int LOG_OF_BUCKETS = 14;
  private static final int OVERHEAD_BYTES = 96;

  private DistinctEstimate() {
    super(Type.BIGINT);
  }

  public static AggregateFunction function() {
    return new AggregateFunction(Type.BIGINT, DistinctEstimate::new, false);
  }

  @Override
  protected Union newState() {
    return new Union(LOG_OF_BUCKETS);
  }

  @Override
  protected void addRow(Union sketch, Batch rows, int row) {
    Vector values = rows.column(0);
    if (values.isNull(row)) {
      return;
    }
    if (values instanceof LongVector longs) {
      sketch.update(longs.values()[row]);
    } else if (values instanceof DoubleVector doubles) {
      sketch.update(doubles.values()[row]);
    } else {
      Object value = requireNonNull(values.get(row));
      byte[] bytes =
          value instanceof byte[] binary
              ? binary
              : value.toString().getBytes(StandardCharsets.UTF_8);
      if (bytes.length == 0) {
        // The sketch ignores an empty array.
        sketch.update(-1L);
      } else {
        sketch.update(bytes);
      }
    }
  }

  @Override
  protected void mergeState(Union sketch, Union later) {
    sketch.update(later.getResult(TgtHllType.HLL_8));
  }

  /** The composite estimate does not depend on how the rows were shared among threads. */
  @Override
  protected void result(Union sketch, VectorBuilder output) {
    output.addLong(Math.round(sketch.getCompositeEstimate()));
  }

  @Override
  protected long bytesOf(Union sketch) {
    return OVERHEAD_BYTES + (long) sketch.getUpdatableSerializationBytes();
  }
}
