package dev.lockstep.engine.internal;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A step of a physical plan. It is immutable, so that a cached plan can run many times and on many
 * threads at once; all state lives in the readers that it opens.
 */
public interface Operator {
  List<Type> types();

  /**
   * Starts reading. No batch is empty or longer than {@link Execution#batchSize}. If opening fails,
   * whatever was opened on the way is closed.
   *
   * @param range {@link TimeRange#ALL} unless {@link #timeline} is present. The reader returns
   *     exactly the rows whose place on the timeline is in the range, so that the readers of
   *     adjoining ranges, one after another, give the whole output.
   */
  BatchReader open(Execution execution, TimeRange range);

  /** Returns how this operator can be read by time range, or null if it can only be read whole. */
  default @Nullable Timeline timeline() {
    return null;
  }

  /**
   * Returns this operator, perhaps without some rows that fail the hints. Only an operator that has
   * a use for them asks for them.
   */
  default Operator hinted(Supplier<List<ColumnHint>> hints) {
    return this;
  }

  /** Returns the summaries that are known without reading rows, or null if none can be. */
  default Summary.@Nullable Split summarized(List<Summary> summaries) {
    return null;
  }
}
