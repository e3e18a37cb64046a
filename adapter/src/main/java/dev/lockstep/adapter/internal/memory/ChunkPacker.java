package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Packs rows into full chunks. A batch that is a full chunk already is kept as it is. */
final class ChunkPacker {
  private final List<Batch> chunks = new ArrayList<>();
  private final BatchBuilder open;

  ChunkPacker(List<Type> types) {
    open = new BatchBuilder(types, 1);
  }

  void add(Batch batch) {
    if (open.size() == 0 && batch.size() == TableChunks.SIZE) {
      chunks.add(batch);
      return;
    }
    for (int from = 0; from < batch.size(); ) {
      int to = Math.min(batch.size(), from + TableChunks.SIZE - open.size());
      open.addRange(batch, from, to);
      closeIfFull();
      from = to;
    }
  }

  void add(Batch batch, int row) {
    open.addFrom(batch, row);
    closeIfFull();
  }

  /** Hands over the chunks, of which only the last may be short. */
  List<Batch> finish() {
    if (open.size() > 0) {
      close();
    }
    List<Batch> finished = List.copyOf(chunks);
    chunks.clear();
    return finished;
  }

  private void closeIfFull() {
    if (open.size() == TableChunks.SIZE) {
      close();
    }
  }

  /** A builder's arrays may be twice as long as its rows, which a table would keep for good. */
  private void close() {
    Batch rows = open.build();
    Vector[] trimmed = new Vector[rows.width()];
    Arrays.setAll(trimmed, column -> rows.column(column).slice(0, rows.size()));
    chunks.add(new Batch(rows.size(), trimmed));
  }
}
