package dev.lockstep.engine.internal.over;

import com.google.common.collect.AbstractIterator;
import com.google.common.collect.Lists;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Timeline;
import dev.lockstep.engine.internal.key.KeyTable;
import dev.lockstep.engine.internal.sort.SortKey;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Drops rows that cannot be among the first few of their key, and leaves the rest in their order.
 * It keeps all ties, and more rows still if memory is short or it is read by range, so an {@link
 * OverOperator} must number what is left. That one can spill, so this one need not.
 *
 * <p>If the order is that of the input's timeline, reading starts at the leading end of time, and
 * stops once every key has its rows.
 *
 * @param order a column of numbers or times; null for the order in which the rows come
 * @param mostKeys a number that the input's distinct keys do not exceed, or {@link #ANY_KEYS}
 */
public record LatestRowsOperator(
    Operator input, List<Integer> keys, @Nullable SortKey order, int count, long mostKeys)
    implements Operator {
  public static final long ANY_KEYS = Long.MAX_VALUE;

  private static final int TIME_RANGES = 256;

  /** With more ranks or rows than this, too few rows are being dropped to repay the work. */
  private static final int MOST_HELD = 1 << 21;

  private static final int BYTES_PER_ROW = Integer.BYTES + Long.BYTES;

  @Override
  public List<Type> types() {
    return input.types();
  }

  /** Returns whether the rows of an input are in an order by their place on its timeline. */
  public static boolean followsTime(Operator input, @Nullable SortKey order) {
    Timeline timeline = input.timeline();
    return timeline != null && order != null && timeline.column() == order.column();
  }

  private boolean stopsEarly() {
    return mostKeys != ANY_KEYS && followsTime(input, order);
  }

  @Override
  public @Nullable Timeline timeline() {
    Timeline timeline = input.timeline();
    return timeline == null || stopsEarly() ? null : timeline.derived(timeline.column());
  }

  @Override
  public BatchReader open(Execution execution, TimeRange range) {
    MemoryPool.Reservation memory = execution.memory().reserve("The latest rows");
    return Readers.onClose(Readers.lazy(() -> read(execution, range, memory)), memory::close);
  }

  private BatchReader read(Execution execution, TimeRange range, MemoryPool.Reservation memory) {
    Timeline timeline = input.timeline();
    if (timeline != null && followsTime(input, order) && (stopsEarly() || timeline.resident())) {
      Candidates found = new Candidates(execution, memory);
      if (readFromLeadingEnd(timeline, range, execution, found)) {
        return BatchReader.of(found.take());
      }
    }
    Candidates found = new Candidates(execution, memory);
    BatchReader rows = input.open(execution, range);
    Iterator<List<Batch>> rounds =
        new AbstractIterator<>() {
          private boolean ended;

          @Override
          protected @Nullable List<Batch> computeNext() {
            if (ended) {
              return endOfData();
            }
            ended = found.addAll(rows);
            return found.take();
          }
        };
    return Readers.onClose(Readers.concat(() -> rounds, BatchReader::of), rows::close);
  }

  /** Returns false if the rows that were found are too many to hold. */
  private boolean readFromLeadingEnd(
      Timeline timeline, TimeRange range, Execution execution, Candidates found) {
    boolean backwards = Objects.requireNonNull(order).descending();
    List<TimeRange> parts = timeline.ranges(TIME_RANGES);
    for (TimeRange part : backwards ? Lists.reverse(parts) : parts) {
      if (found.leading.settledKeys() >= mostKeys) {
        break;
      }
      if (!part.intersect(range).isEmpty()) {
        found.place = backwards ? 0 : found.held.size();
        try (BatchReader rows = input.open(execution, part.intersect(range))) {
          if (!found.addAll(rows)) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** Rows with their keys' ids and their ranks. */
  private record Ranked(Batch rows, int[] ids, long[] ranks) {}

  /** The rows that could lead when they were last looked at. */
  private final class Candidates {
    private final Execution execution;
    private final MemoryPool.Reservation memory;
    private final KeyTable keyTable = new KeyTable(keys.stream().map(types()::get).toList());
    private final LeadingRanks leading = new LeadingRanks(count);
    private final Footprint footprint;
    private final List<Ranked> held = new ArrayList<>();

    /** Where among the held rows the next ones belong. */
    private int place;

    private long heldRows;
    private long rowsAfterPruning;
    private long rowsRead;
    private boolean takesNewKeys = true;
    private int[] ids = {};
    private long[] ranks = {};
    private int[] selected = {};

    Candidates(Execution execution, MemoryPool.Reservation memory) {
      this.execution = execution;
      this.memory = memory;
      this.footprint = new Footprint(execution);
    }

    /** Reads to the end and returns true, or returns false once no more rows can be held. */
    boolean addAll(BatchReader reader) {
      for (Batch batch = reader.next(); batch != null; batch = reader.next()) {
        add(batch);
        if (heldRows > 2 * rowsAfterPruning + execution.batchSize()) {
          prune();
        }
        if (heldRows > MOST_HELD || !memory.tryResize(bytes(0))) {
          return false;
        }
      }
      return true;
    }

    private long bytes(int moreKeys) {
      return keyTable.bytes()
          + keyTable.growthBytes(moreKeys)
          + leading.bytesFor(keyTable.size() + moreKeys)
          + footprint.bytes()
          + BYTES_PER_ROW * heldRows;
    }

    private void add(Batch batch) {
      int size = batch.size();
      if (ids.length < size) {
        ids = new int[size];
        ranks = new long[size];
        selected = new int[size];
      }
      long ranksAtMost = (long) count * (keyTable.size() + (keys.isEmpty() ? 1 : size));
      takesNewKeys &=
          ranksAtMost <= MOST_HELD && memory.tryResize(bytes(keys.isEmpty() ? 1 : size));
      if (takesNewKeys) {
        keyTable.add(batch.select(keys), ids);
      } else {
        keyTable.find(batch.select(keys), ids);
      }
      if (order != null) {
        LeadingRanks.rank(batch, order, ranks);
      } else {
        for (int row = 0; row < size; row++) {
          ranks[row] = -rowsRead++;
        }
      }
      if (leading.offer(ids, ranks, size, keyTable.size())) {
        hold(new Ranked(batch, ids, ranks));
      }
    }

    /** Holds a copy of those of some rows that may still lead. */
    private void hold(Ranked given) {
      int kept = leading.select(given.ids, given.ranks, given.rows.size(), selected);
      if (kept > 0) {
        Batch rows = kept == given.rows.size() ? given.rows : given.rows.gather(selected, kept);
        Ranked copy = new Ranked(footprint.keep(rows), new int[kept], new long[kept]);
        for (int i = 0; i < kept; i++) {
          copy.ids[i] = given.ids[selected[i]];
          copy.ranks[i] = given.ranks[selected[i]];
        }
        held.add(place++, copy);
        heldRows += kept;
      }
    }

    private void prune() {
      List<Ranked> before = List.copyOf(held.subList(0, place));
      List<Ranked> after = List.copyOf(held.subList(place, held.size()));
      clear();
      before.forEach(this::hold);
      int between = place;
      after.forEach(this::hold);
      place = between;
      rowsAfterPruning = heldRows;
    }

    /** Gives up the held rows, in their order. */
    List<Batch> take() {
      prune();
      List<Batch> rows = held.stream().map(Ranked::rows).toList();
      clear();
      return rows;
    }

    private void clear() {
      held.clear();
      footprint.clear();
      place = 0;
      heldRows = 0;
      rowsAfterPruning = 0;
    }
  }
}
