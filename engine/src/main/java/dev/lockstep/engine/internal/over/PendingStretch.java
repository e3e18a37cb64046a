package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.Readers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Some consecutive input rows of OVER, which wait until each has its values. */
final class PendingStretch {
  private final Footprint footprint;
  private final List<Batch> batches = new ArrayList<>();
  private final long firstRow;
  private int size;

  /** The rows' values, in as many pieces as rounds have settled some. */
  private final List<Batch> values = new ArrayList<>();

  private int valueRows;
  private int[] places = {};
  private int unsettled = -1;

  /** Starts with no rows, after so many of the input. */
  PendingStretch(long firstRow, Execution execution) {
    this.firstRow = firstRow;
    this.footprint = new Footprint(execution);
  }

  void add(Batch batch) {
    batches.add(footprint.keep(batch));
    size += batch.size();
  }

  List<Batch> batches() {
    return batches;
  }

  int size() {
    return size;
  }

  /** Returns the number in the input of the row after the last. */
  long endRow() {
    return firstRow + size;
  }

  long bytes() {
    return footprint.bytes() + (long) Integer.BYTES * places.length;
  }

  /** Takes the result of the round that had these rows as its new ones. */
  void settle(PartitionRounds.Settled round) {
    places = round.places();
    unsettled = round.unsettled();
    addValues(round.values());
  }

  /** Takes what a later round has for these rows. */
  void settleLate(PartitionRounds.Settled round) {
    long[] rows = round.lateRows();
    int from = countBelow(rows, firstRow);
    int to = countBelow(rows, endRow());
    if (from < to) {
      for (int i = from; i < to; i++) {
        places[(int) (rows[i] - firstRow)] = valueRows + i - from;
      }
      addValues(round.values().gather(Arrays.copyOfRange(round.latePlaces(), from, to), to - from));
      unsettled -= to - from;
    }
  }

  private static int countBelow(long[] ascending, long limit) {
    int place = Arrays.binarySearch(ascending, limit);
    return place >= 0 ? place : ~place;
  }

  private void addValues(Batch piece) {
    values.add(footprint.keep(piece));
    valueRows += piece.size();
  }

  boolean isSettled() {
    return unsettled == 0;
  }

  /** Returns the rows with their values, once all are settled. */
  BatchReader read(List<Type> valueTypes, Execution execution) {
    Batch all = Readers.combine(valueTypes, values);
    int[] wanted = new int[execution.batchSize()];
    int[] done = {0};
    return Readers.map(
        BatchReader.of(batches),
        batch -> {
          execution.checkCancelled();
          System.arraycopy(places, done[0], wanted, 0, batch.size());
          done[0] += batch.size();
          return OverWindow.beside(batch, all.gather(wanted, batch.size()));
        });
  }
}
