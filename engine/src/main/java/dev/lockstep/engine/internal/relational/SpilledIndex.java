package dev.lockstep.engine.internal.relational;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.key.KeyHashes;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.Sorter;
import dev.lockstep.engine.internal.sort.SpillFile;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Rows on disk, in small blocks and in the order of their keys' hashes. Memory holds each block's
 * last hash, so finding a key's rows usually reads one block. Any thread may look rows up.
 */
final class SpilledIndex implements AutoCloseable {
  private static final int MOST_BLOCK_ROWS = 64;
  private static final long BLOCK_BYTES = 4096;
  private static final int HASH_BITS = 33;

  private final List<Integer> columns;
  private final SpillFile file;
  private final MemoryPool.Reservation memory;
  private long[] lastHashes = new long[16];

  /** Where each block starts in the file, and then where the last one ends. */
  private long[] starts = new long[17];

  private int blocks;

  /** Writes out all of an input, and closes it. */
  SpilledIndex(
      BatchReader input, List<Type> types, UnaryOperator<Batch> keys, Execution execution) {
    List<Type> hashed = new ArrayList<>(types);
    hashed.add(Type.BIGINT);
    this.columns = IntStream.range(0, types.size()).boxed().toList();
    this.memory = execution.memory().reserve("The subquery");
    this.file = new SpillFile(execution.tempDirectory(), hashed, 0);
    execution.atEnd(this::close);
    RowOrder byHash = RowOrder.ascending(hashed, List.of(types.size()));
    BatchReader rows = Readers.map(input, batch -> withHashes(batch, keys.apply(batch)));
    try (BatchReader sorted = Sorter.sort(rows, execution, byHash, Long.MAX_VALUE)) {
      for (Batch batch = sorted.next(); batch != null; batch = sorted.next()) {
        long fitting = BLOCK_BYTES * batch.size() / batch.bytes();
        int step = (int) Math.max(1, Math.min(MOST_BLOCK_ROWS, fitting));
        for (int from = 0; from < batch.size(); from += step) {
          write(batch.slice(from, Math.min(batch.size(), from + step)));
        }
      }
    }
  }

  private static Batch withHashes(Batch rows, Batch keys) {
    Vector[] vectors = new Vector[rows.width() + 1];
    for (int column = 0; column < rows.width(); column++) {
      vectors[column] = rows.column(column);
    }
    vectors[rows.width()] = new LongVector(KeyHashes.of(keys, HASH_BITS), null, rows.size());
    return new Batch(rows.size(), vectors);
  }

  private void write(Batch block) {
    if (blocks == lastHashes.length) {
      memory.settle(4L * Long.BYTES * blocks);
      lastHashes = Arrays.copyOf(lastHashes, 2 * blocks);
      starts = Arrays.copyOf(starts, 2 * blocks + 1);
    }
    lastHashes[blocks++] = hashes(block)[block.size() - 1];
    starts[blocks] = file.write(block).end();
  }

  /** Returns, in their first order, the rows with a key, and any others with the same hash. */
  BatchReader find(Batch key) {
    long hash = KeyHashes.of(key, HASH_BITS)[0];
    return new BatchReader() {
      private int next = firstAtOrAfter(lastHashes, blocks, hash);

      @Override
      public @Nullable Batch next() {
        while (next < blocks) {
          Batch block = read(next);
          next = lastHashes[next] > hash ? blocks : next + 1;
          int from = firstAtOrAfter(hashes(block), block.size(), hash);
          int to = firstAtOrAfter(hashes(block), block.size(), hash + 1);
          if (from < to) {
            return block.select(columns).slice(from, to);
          }
        }
        return null;
      }
    };
  }

  private synchronized Batch read(int block) {
    return file.readBlock(new SpillFile.Run(starts[block], starts[block + 1]));
  }

  private long[] hashes(Batch block) {
    return ((LongVector) block.column(columns.size())).values();
  }

  private static int firstAtOrAfter(long[] ascending, int size, long value) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (ascending[middle] < value) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  @Override
  public void close() {
    try (memory) {
      file.close();
    }
  }
}
