package dev.lockstep.spark.internal.shuffle;

import com.google.common.collect.AbstractIterator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.spark.internal.split.Split;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Turns the rows of one partition into {@linkplain Addresses addressed} blocks for a shuffle. */
public final class Scatter extends AbstractIterator<Tuple2<Long, byte[]>> {
  private static final long MAX_GATHERED_BYTES = 32 << 20;

  private final Iterator<Batch> input;
  private final List<Type> types;
  private final Split.Router router;
  private final int source;
  private final int partitions;
  private final BlockCodec codec;
  private Iterator<Split.Parcel> parcels = Collections.emptyIterator();
  private int number;
  private boolean finished;

  public Scatter(
      Iterator<Batch> input, List<Type> types, Split.Router router, int source, int partitions) {
    this.input = input;
    this.types = types;
    this.router = router;
    this.source = source;
    this.partitions = partitions;
    this.codec = new BlockCodec(types);
  }

  @Override
  protected @Nullable Tuple2<Long, byte[]> computeNext() {
    while (!parcels.hasNext()) {
      if (finished) {
        return endOfData();
      }
      finished = !input.hasNext();
      parcels = finished ? router.finish().iterator() : shareOut(gather());
      number++;
    }
    Split.Parcel parcel = parcels.next();
    return new Tuple2<>(
        Addresses.of(parcel.partition(), source, number), codec.encode(parcel.rows()));
  }

  /** Reads enough rows to give each partition a full batch, if they fit. */
  private Batch gather() {
    List<Batch> batches = new ArrayList<>();
    long rows = 0;
    long bytes = 0;
    while (rows < (long) partitions * Resources.DEFAULT_BATCH_SIZE
        && bytes + rows < MAX_GATHERED_BYTES
        && input.hasNext()) {
      Batch batch = input.next();
      batches.add(batch);
      rows += batch.size();
      bytes += batch.bytes();
    }
    return Readers.combine(types, batches);
  }

  private Iterator<Split.Parcel> shareOut(Batch rows) {
    int[] first = new int[rows.size()];
    int[] last = new int[rows.size()];
    router.route(rows, first, last);
    int[] counts = new int[partitions];
    for (int row = 0; row < first.length; row++) {
      for (int partition = first[row]; partition <= last[row]; partition++) {
        counts[partition]++;
      }
    }
    int[][] chosen = new int[partitions][];
    Arrays.setAll(chosen, partition -> new int[counts[partition]]);
    Arrays.fill(counts, 0);
    for (int row = 0; row < first.length; row++) {
      for (int partition = first[row]; partition <= last[row]; partition++) {
        chosen[partition][counts[partition]++] = row;
      }
    }
    return IntStream.range(0, partitions)
        .filter(partition -> counts[partition] > 0)
        .mapToObj(
            partition ->
                new Split.Parcel(partition, rows.gather(chosen[partition], counts[partition])))
        .iterator();
  }
}
