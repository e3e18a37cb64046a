package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Workers;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.RowOrder;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Computes a window over one stretch of its input after another, with the partitions interleaved. A
 * round groups the new rows, behind those that it carries from the round before, by a counting sort
 * on their keys' ids. Threads then take blocks of whole keys. One round runs at a time.
 */
final class PartitionRounds {
  /** Stands for the number of a carried row whose values have been handed out. */
  private static final long DELIVERED = -1;

  private final OverWindow window;
  private final Execution execution;
  private final List<Type> types;
  private final boolean sorts;
  private final KeyTable keys;
  private PartitionHistory history = PartitionHistory.NONE;
  private Carried carried;
  private long carriedBytes;
  private long rowsRead;

  /** Rows for the next round, with their keys' ids and their numbers in the input. */
  private record Carried(Batch rows, int[] ids, long[] numbers) {}

  /**
   * The values that a round has settled.
   *
   * @param places for each new row its row among the values, or -1 if it has none yet
   * @param unsettled how many have none
   * @param lateRows the ascending numbers in the input of earlier rows that now have theirs
   * @param latePlaces their rows among the values
   */
  record Settled(Batch values, int[] places, int unsettled, long[] lateRows, int[] latePlaces) {}

  /**
   * Starts with no rows.
   *
   * @param sorts whether the rows of a partition may come out of order within a stretch
   */
  PartitionRounds(OverWindow window, List<Type> inputTypes, boolean sorts, Execution execution) {
    this.window = window;
    this.execution = execution;
    this.sorts = sorts;
    this.types = window.carried().stream().map(inputTypes::get).toList();
    this.keys = new KeyTable(window.partition().stream().map(inputTypes::get).toList());
    this.carried = new Carried(new BatchBuilder(types, 0).build(), new int[0], new long[0]);
  }

  int carriedRows() {
    return carried.ids.length;
  }

  /** Returns what is held between rounds, with room for the next history. */
  long bytes() {
    return keys.bytes() + carriedBytes + 2 * history.bytes();
  }

  /**
   * Takes the next rows, of which there are some unless they are the last.
   *
   * @param endsPeers whether all later rows come after these by the first order key
   */
  Settled next(List<Batch> batches, boolean last, boolean endsPeers) {
    List<Batch> pieces = new ArrayList<>(List.of(carried.rows));
    batches.forEach(batch -> pieces.add(batch.select(window.carried())));
    pieces.removeIf(piece -> piece.size() == 0);
    Batch rows = Readers.combine(types, pieces);
    int[] ids = Arrays.copyOf(carried.ids, rows.size());
    int[] batchIds = new int[execution.batchSize()];
    int count = carriedRows();
    for (Batch batch : batches) {
      execution.checkCancelled();
      keys.add(batch.select(window.partition()), batchIds);
      System.arraycopy(batchIds, 0, ids, count, batch.size());
      count += batch.size();
    }
    Batch horizon =
        endsPeers && !last ? window.viewer(execution).apply(rows.slice(count - 1, count)) : null;
    return new Round(rows, ids, last, horizon).run();
  }

  /** The carried rows and then the new ones. */
  private final class Round {
    private final Batch rows;
    private final int[] ids;
    private final boolean last;
    private final @Nullable Batch horizon;
    private final PartitionHistory next;

    /** The rows by key, and for each row its place in that order. */
    private final int[] grouped;

    private final int[] places;

    /** For each key, in that order: its first row, and what becomes of its rows. */
    private final int[] starts;

    private final int[] settled;
    private final int[] firstKept;

    Round(Batch rows, int[] ids, boolean last, @Nullable Batch horizon) {
      this.rows = rows;
      this.ids = ids;
      this.last = last;
      this.horizon = horizon;
      int open = last ? 0 : keys.size();
      this.next = new PartitionHistory(open);
      this.grouped = new int[ids.length];
      this.places = new int[ids.length];
      this.starts = new int[keys.size() + 1];
      this.settled = new int[open];
      this.firstKept = new int[open];
    }

    Settled run() {
      group();
      int[] firstKeys = firstKeysOfBlocks();
      Batch[] values = new Batch[firstKeys.length - 1];
      AtomicInteger taken = new AtomicInteger();
      Workers.map(
          execution,
          Collections.nCopies(Math.min(execution.threads(), values.length), taken),
          (fork, counter) -> {
            UnaryOperator<Batch> viewer = window.viewer(fork);
            for (int i = counter.getAndIncrement();
                i < values.length;
                i = counter.getAndIncrement()) {
              fork.checkCancelled();
              values[i] = compute(firstKeys[i], firstKeys[i + 1], viewer, fork);
            }
            return counter;
          });
      Settled result = deliver(Readers.combine(window.resultTypes(), List.of(values)));
      rowsRead += result.places.length;
      history = next;
      return result;
    }

    private void group() {
      for (int id : ids) {
        starts[id + 1]++;
      }
      for (int id = 1; id < starts.length; id++) {
        starts[id] += starts[id - 1];
      }
      int[] free = starts.clone();
      for (int row = 0; row < ids.length; row++) {
        int place = free[ids[row]]++;
        places[row] = place;
        grouped[place] = row;
      }
    }

    /** Cuts the keys into runs whose rows stay in the processor's cache, where a key's rows do. */
    private int[] firstKeysOfBlocks() {
      IntStream.Builder firstKeys = IntStream.builder().add(0);
      for (int id = 1, first = 0; id < keys.size(); id++) {
        if (starts[id + 1] - starts[first] > execution.batchSize()) {
          firstKeys.add(id);
          first = id;
        }
      }
      return firstKeys.add(keys.size()).build().toArray();
    }

    private Batch compute(int firstKey, int endKey, UnaryOperator<Batch> viewer, Execution fork) {
      int offset = starts[firstKey];
      int[] members = Arrays.copyOfRange(grouped, offset, starts[endKey]);
      int[] partitions = new int[endKey - firstKey + 1];
      Arrays.setAll(partitions, i -> starts[firstKey + i] - offset);
      Batch own = rows.gather(members, members.length);
      OverBlock block =
          new OverBlock(
              viewer.apply(sorts ? sorted(own, members, offset, fork) : own),
              new OverBlock.Runs(partitions),
              window.orderOfView(),
              new OverBlock.Surroundings(history, firstKey, last ? endKey - firstKey : 0, horizon),
              fork);
      Batch values = window.compute(block);
      OverWindow.Outcome outcome = window.close(block, 0, next);
      for (int i = 0; i < outcome.settled().length; i++) {
        settled[firstKey + i] = offset + outcome.settled()[i];
        firstKept[firstKey + i] = offset + outcome.firstKept()[i];
      }
      return values;
    }

    /** Sorts each partition of a block, and notes where its rows have gone. */
    private Batch sorted(Batch block, int[] members, int offset, Execution fork) {
      long[] owners = new long[members.length];
      Arrays.setAll(owners, i -> ids[members[i]]);
      List<Type> columns = new ArrayList<>(types);
      columns.add(Type.BIGINT);
      List<SortKey> order = new ArrayList<>(List.of(SortKey.ascending(types.size())));
      order.addAll(window.orderBy(column -> column));
      Batch keyed =
          OverWindow.beside(
              block, new Batch(owners.length, new LongVector(owners, null, owners.length)));
      int[] sorted = new RowOrder(columns, order).sort(keyed, fork::checkCancelled);
      for (int i = 0; i < members.length; i++) {
        grouped[offset + i] = members[sorted[i]];
        places[members[sorted[i]]] = offset + i;
      }
      return block.gather(sorted, members.length);
    }

    private Settled deliver(Batch values) {
      int old = carriedRows();
      long[] numbers = carried.numbers;
      int[] late =
          IntStream.range(0, old)
              .filter(row -> numbers[row] != DELIVERED && isSettled(row))
              .toArray();
      long[] lateRows = Arrays.stream(late).mapToLong(row -> numbers[row]).sorted().toArray();
      int[] latePlaces = new int[late.length];
      for (int row : late) {
        latePlaces[Arrays.binarySearch(lateRows, numbers[row])] = places[row];
      }
      int[] fresh = Arrays.copyOfRange(places, old, places.length);
      int unsettled = 0;
      for (int id = 0; id < settled.length; id++) {
        for (int place = settled[id]; place < starts[id + 1]; place++) {
          if (grouped[place] >= old) {
            fresh[grouped[place] - old] = -1;
            unsettled++;
          }
        }
      }
      carry();
      return new Settled(values, fresh, unsettled, lateRows, latePlaces);
    }

    private boolean isSettled(int row) {
      return last || places[row] < settled[ids[row]];
    }

    /** Every key carries a row, so the partitions of a block are keys with ids in a row. */
    private void carry() {
      int count = 0;
      for (int id = 0; id < firstKept.length; id++) {
        count += starts[id + 1] - firstKept[id];
      }
      int[] kept = new int[count];
      int[] keptIds = new int[count];
      long[] numbers = new long[count];
      int old = carriedRows();
      for (int id = 0, i = 0; id < firstKept.length; id++) {
        for (int place = firstKept[id]; place < starts[id + 1]; place++, i++) {
          int row = grouped[place];
          kept[i] = row;
          keptIds[i] = id;
          long number = row < old ? carried.numbers[row] : rowsRead + row - old;
          numbers[i] = place < settled[id] ? DELIVERED : number;
        }
      }
      Footprint footprint = new Footprint(execution);
      Batch copy = rows.gather(kept, count);
      carried = new Carried(count == 0 ? copy : footprint.keep(copy), keptIds, numbers);
      carriedBytes = footprint.bytes();
    }
  }
}
