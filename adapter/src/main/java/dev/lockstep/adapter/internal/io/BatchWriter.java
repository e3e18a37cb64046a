package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.Batch;
import java.io.IOException;

/** Writes rows to a stream in some format. */
public interface BatchWriter {
  void write(Batch batch) throws IOException;

  /** Completes the output, and closes the stream. */
  void finish() throws IOException;
}
