package dev.lockstep.engine.internal.window;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.internal.Execution;
import org.jspecify.annotations.Nullable;

/** A reader whose steps make any number of rows, which it hands on in batches of a legal size. */
abstract class SlicingReader implements BatchReader {
  final Execution execution;
  private Batch produced = new Batch(0);
  private int position;
  private boolean ended;

  SlicingReader(Execution execution) {
    this.execution = execution;
  }

  /** Takes one step and returns its rows, perhaps none; or null at the end. */
  abstract @Nullable Batch produce();

  @Override
  public final @Nullable Batch next() {
    while (position == produced.size()) {
      execution.checkCancelled();
      Batch batch = ended ? null : produce();
      if (batch == null) {
        ended = true;
        return null;
      }
      produced = batch;
      position = 0;
    }
    int from = position;
    position = Math.min(produced.size(), from + execution.batchSize());
    return produced.slice(from, position);
  }
}
