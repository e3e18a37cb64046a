package dev.lockstep.cli.internal.output;

import dev.lockstep.adapter.internal.arrow.ArrowFormat;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.cli.internal.terminal.StandardStreams;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jline.terminal.spi.SystemStream;

/** Prints an Arrow stream, for another program to read from a pipe or a file. */
final class ArrowPrinter implements ResultPrinter {
  private final BatchWriter writer;

  ArrowPrinter(StandardStreams console, Columns columns) {
    if (console.width(SystemStream.Output) > 0) {
      throw new LockstepException(
          Code.INVALID_STATEMENT, "Arrow is not text; send the output to a file or a pipe");
    }
    try {
      writer =
          new ArrowFormat()
              .writer(
                  console.binaryOutput(),
                  "",
                  columns.list(),
                  new FileOptions(Map.of("stream", "true")),
                  columns.zone());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Takes a whole batch at its first row, since only a table leaves rows out. */
  @Override
  public void write(Batch batch, int row) {
    try {
      if (row == 0) {
        writer.write(batch);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void finish() {
    try {
      writer.finish();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
