package dev.lockstep.spark.internal.shuffle;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Iterators;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.sort.BatchCodec;
import dev.lockstep.spark.internal.split.RowBuckets;
import dev.lockstep.spark.internal.split.RowSplit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/**
 * Turns the rows of one partition into {@linkplain BlockAddresses addressed} blocks for a shuffle.
 */
public final class ShuffleBlockWriter extends AbstractIterator<Tuple2<Long, byte[]>> {
  private static final long MAX_GATHERED_BYTES = 32 << 20;
  private static final int BLOCK_ROWS = 2048;

  private final Iterator<Batch> input;
  private final List<Type> types;
  private final RowSplit.Router router;
  private final int source;
  private final int partitions;
  private final BatchCodec codec;
  private Iterator<Tuple2<Long, byte[]>> blocks = Collections.emptyIterator();
  private int number;
  private boolean finished;

  public ShuffleBlockWriter(
      Iterator<Batch> input, List<Type> types, RowSplit.Router router, int source, int partitions) {
    this.input = input;
    this.types = types;
    this.router = router;
    this.source = source;
    this.partitions = partitions;
    this.codec = new BatchCodec(types);
  }

  @Override
  protected @Nullable Tuple2<Long, byte[]> computeNext() {
    while (!blocks.hasNext()) {
      if (finished) {
        return endOfData();
      }
      finished = !input.hasNext();
      number++;
      blocks =
          finished
              ? Iterators.transform(
                  router.finish().iterator(),
                  parcel -> address(parcel.partition(), codec.encode(parcel.rows())))
              : shareOut(gather());
    }
    return blocks.next();
  }

  private Tuple2<Long, byte[]> address(int partition, byte[] block) {
    return new Tuple2<>(BlockAddresses.of(partition, source, number), block);
  }

  /** Reads enough rows to give each partition a block that is worth sending, if they fit. */
  private Batch gather() {
    List<Batch> batches = new ArrayList<>();
    long rows = 0;
    long bytes = 0;
    while (rows < (long) partitions * BLOCK_ROWS
        && bytes + rows < MAX_GATHERED_BYTES
        && input.hasNext()) {
      Batch batch = input.next();
      batches.add(batch);
      rows += batch.size();
      bytes += batch.bytes();
    }
    return Readers.combine(types, batches);
  }

  private Iterator<Tuple2<Long, byte[]>> shareOut(Batch rows) {
    int[] first = new int[rows.size()];
    int[] last = new int[rows.size()];
    router.route(rows, first, last);
    int[][] chosen = RowBuckets.of(first, last, partitions);
    return IntStream.range(0, partitions)
        .filter(partition -> chosen[partition].length > 0)
        .mapToObj(
            partition ->
                address(
                    partition,
                    codec.encode(rows.gather(chosen[partition], chosen[partition].length))))
        .iterator();
  }
}
