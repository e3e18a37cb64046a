package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.DecodeBuffers;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.internal.Readers;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A file that is another one, apart from what a subclass changes in its time column. */
abstract class ForwardingDataFile implements DataFile {
  final DataFile file;
  final int time;

  ForwardingDataFile(DataFile file, int time) {
    this.file = file;
    this.time = time;
  }

  @Override
  public FileStamp stamp() {
    return file.stamp();
  }

  @Override
  public List<Column> columns() {
    return file.columns();
  }

  @Override
  public int pieces() {
    return file.pieces();
  }

  @Override
  public long rows(int piece) {
    return file.rows(piece);
  }

  @Override
  public long workingBytes(int piece, int[] columns) {
    return file.workingBytes(piece, columns);
  }

  @Override
  public boolean isSeekable() {
    return file.isSeekable();
  }

  @Override
  public boolean lacks(int column) {
    return column != time && file.lacks(column);
  }

  @Override
  public @Nullable Bounds bounds(int piece, int column) {
    return column == time ? null : file.bounds(piece, column);
  }

  @Override
  public boolean hasExactBounds(int piece, int column) {
    return column != time && file.hasExactBounds(piece, column);
  }

  @Override
  public long values(int piece, int column) {
    return column == time ? -1 : file.values(piece, column);
  }

  @Override
  public boolean declaresAscending(int column) {
    return column != time && file.declaresAscending(column);
  }

  /** Returns a handle that reads another's pieces through a step, which is made for each piece. */
  static Handle map(Handle handle, IntFunction<Function<Batch, @Nullable Batch>> steps) {
    return new Handle() {
      @Override
      public BatchReader read(int piece, DecodeBuffers buffers) {
        return Readers.map(handle.read(piece, buffers), steps.apply(piece));
      }

      @Override
      public void close() {
        handle.close();
      }
    };
  }
}
