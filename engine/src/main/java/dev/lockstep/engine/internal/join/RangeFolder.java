package dev.lockstep.engine.internal.join;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.RowRanges;
import dev.lockstep.engine.internal.expression.ColumnReference;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Computes aggregates over ranges of places in a {@link ProbeWindow}, one group for each range.
 *
 * <p>Overlapping ranges share their work in the manner of a queue made of two stacks, so that
 * nothing is ever subtracted and sums cannot drift. The successive ranges of a key that contain one
 * pivot form a run. Each range's group gets the rows up to where the next range starts, and then
 * the next range's group, which covers the rest up to the pivot; the rows past the pivot go to a
 * running total that is merged into each range as it ends. So a row is added at most twice. Counts,
 * sums and extremes of plain columns mostly do without all this, by {@link Accumulator#setRanges}.
 */
final class RangeFolder {
  /** Up to this length, adding a range's rows again is cheaper than merging groups. */
  private static final int SHORT_RANGE = 16;

  private static final int STEP = TimeSearch.HOP;

  private final JoinRun run;
  private final ProbeWindow window;
  private final PairColumns pairColumns;
  private final List<Expression.Evaluator> arguments;
  private final List<Aggregation> aggregations;
  private final @Nullable RangeRoller roller;

  /** For each aggregate that the roller computes, its values. The others have accumulators. */
  private final @Nullable Vector[] rolled;

  private final List<Accumulator> accumulators;

  /** Those of them to which the rows of this block must be added. */
  private List<Accumulator> adding = List.of();

  /** Whether the arguments may be read for rows that lie in no range, since nothing can fail. */
  private final boolean readsPlainColumns;

  private final Expression.@Nullable Evaluator filter;
  private final boolean pads;
  private final int batchSize;
  private final MemoryPool.Reservation memory;
  private final Merges towardsPivot = new Merges();
  private final Merges pastPivot = new Merges();
  private Batch driver = new Batch(0);
  private int[] grouped = {};

  /** Rows of the probe window that are yet to be added, and their groups. */
  private final int[] rows;

  private final int[] groups;
  private int waiting;
  private int groupCount;

  /** By key id: the last range of the open run or -1, its pivot, and its running total or -1. */
  private int[] lastRanges = {};

  private int[] pivots = {};
  private int[] totals = {};

  RangeFolder(JoinRun run, WindowAggregateOperator operator, ProbeWindow window) {
    List<Type> types = operator.arguments().stream().map(Expression::type).toList();
    this.run = run;
    this.window = window;
    this.pairColumns = new PairColumns(run.join(), operator.pairColumns());
    this.arguments = operator.arguments().stream().map(e -> e.bind(run.execution())).toList();
    this.aggregations = operator.aggregations();
    this.roller =
        operator.slides() && aggregations.stream().anyMatch(Aggregation::rolls)
            ? new RangeRoller(run, operator, window)
            : null;
    this.rolled = new Vector[aggregations.size()];
    this.accumulators =
        aggregations.stream()
            .filter(call -> roller == null || !call.rolls())
            .map(call -> call.newAccumulator(types))
            .toList();
    Expression test = operator.filter();
    this.filter = test == null ? null : test.bind(run.execution());
    this.readsPlainColumns =
        test == null && operator.arguments().stream().allMatch(ColumnReference.class::isInstance);
    this.pads = run.join().type() == JoinType.LEFT;
    this.memory = run.reserve();
    this.batchSize = run.execution().batchSize();
    this.rows = new int[batchSize + STEP];
    this.groups = new int[rows.length];
  }

  /** Makes group i the aggregate of driver row i's pairs, whose range is at {@code offset + i}. */
  void foldEach(Batch driverRows, int[] from, int[] to, int offset) {
    driver = driverRows;
    reset(driverRows.size());
    for (int group = 0; group < driverRows.size(); group++) {
      addWhole(from[offset + group], to[offset + group], group);
    }
    flush();
  }

  /** Makes group i the aggregate of range i, whose key has the id {@code ids[i]}. */
  void foldSliding(int[] ids, int[] from, int[] to, int count) {
    if (roller != null) {
      roller.load(from, to, count);
      for (int i = 0; i < rolled.length; i++) {
        rolled[i] = aggregations.get(i).rolls() ? roller.roll(aggregations.get(i)) : null;
      }
    }
    reset(count);
    adding =
        trySetting(new RowRanges(grouped, window.groups().get(0).size(), from, to, count, pads));
    if (adding.isEmpty()) {
      return;
    }
    makeRoomForKeys();
    addRanges(ids, from, to, count);
    closeRuns(ids, from, count);
    flush();
    towardsPivot.reverse();
    for (Accumulator accumulator : adding) {
      accumulator.ensureCapacity(groupCount);
      towardsPivot.applyTo(accumulator);
      pastPivot.applyTo(accumulator);
    }
  }

  /** Offers the ranges to each accumulator, and returns those that could not take them. */
  private List<Accumulator> trySetting(RowRanges ranges) {
    long places = (long) ranges.size() + ranges.count();
    long bytes = RowRanges.BYTES_PER_PLACE * places * accumulators.size();
    if (!readsPlainColumns || !memory.tryResize(Math.max(memory.bytes(), bytes))) {
      return accumulators;
    }
    Batch probe = window.rows();
    Batch values = evaluate(pairColumns.gather(probe::column, probe::column, probe.size()));
    List<Accumulator> others = new ArrayList<>();
    for (Accumulator accumulator : accumulators) {
      run.execution().checkCancelled();

      if (!accumulator.setRanges(values, ranges)) {
        others.add(accumulator);
      }
    }
    return others;
  }

  private Batch evaluate(Batch pairs) {
    Vector[] values = new Vector[arguments.size()];
    Arrays.setAll(values, i -> arguments.get(i).evaluate(pairs));
    return new Batch(pairs.size(), values);
  }

  /** Returns each aggregate's values in some consecutive groups, no more than a batch of them. */
  Vector[] results(int firstGroup, int count) {
    for (int i = 0; i < count; i++) {
      groups[i] = firstGroup + i;
    }
    Iterator<Accumulator> folded = accumulators.iterator();
    Vector[] results = new Vector[rolled.length];
    for (int i = 0; i < results.length; i++) {
      Vector values = rolled[i];
      results[i] =
          values == null ? folded.next().results(groups, count) : values.gather(groups, count);
    }
    return results;
  }

  private void addRanges(int[] ids, int[] from, int[] to, int count) {
    for (int range = 0; range < count; range++) {
      if (to[range] - from[range] <= SHORT_RANGE) {
        addWhole(from[range], to[range], range);
      } else {
        addToRun(ids[range], range, from, to);
      }
    }
  }

  private void closeRuns(int[] ids, int[] from, int count) {
    for (int range = 0; range < count; range++) {
      if (ids[range] >= 0 && lastRanges[ids[range]] == range) {
        add(from[range], pivots[ids[range]], range);
        lastRanges[ids[range]] = -1;
      }
    }
  }

  private void addToRun(int id, int range, int[] from, int[] to) {
    int last = lastRanges[id];
    lastRanges[id] = range;
    if (last < 0 || from[range] >= pivots[id] || from[range] < from[last] || to[range] < to[last]) {
      if (last >= 0) {
        add(from[last], pivots[id], last);
      }
      pivots[id] = to[range];
      totals[id] = -1;
      return;
    }
    add(from[last], from[range], last);
    towardsPivot.add(range, last);
    if (to[range] > to[last]) {
      int group = groupCount++;
      add(to[last], to[range], group);
      if (totals[id] < 0) {
        totals[id] = group;
      } else {
        pastPivot.add(group, totals[id]);
      }
    }
    if (totals[id] >= 0) {
      pastPivot.add(totals[id], range);
    }
  }

  private void addWhole(int from, int to, int group) {
    if (pads && from == to) {
      rows[waiting] = -1;
      groups[waiting++] = group;
      flushIfFull();
    } else {
      add(from, to, group);
    }
  }

  /** Copies whole steps, even past the end, so that most ranges take no branch on their length. */
  private void add(int from, int to, int group) {
    int place = from;
    do {
      int at = waiting;
      System.arraycopy(grouped, place, rows, at, STEP);
      for (int i = 0; i < STEP; i++) {
        groups[at + i] = group;
      }
      int length = Math.min(Math.min(STEP, to - place), batchSize - at);
      place += length;
      waiting = at + length;
      flushIfFull();
    } while (place < to);
  }

  private void flushIfFull() {
    if (waiting == batchSize) {
      flush();
    }
  }

  private void flush() {
    run.execution().checkCancelled();
    int count = waiting;
    waiting = 0;
    if (count == 0) {
      return;
    }
    Batch probe = window.rows();
    Batch pairs =
        pairColumns.gather(
            column -> driver.column(column).gather(groups, count),
            column -> probe.column(column).gather(rows, count),
            count);
    Batch counted = filter == null ? pairs : dropFailing(filter, pairs);
    if (counted.size() == 0) {
      return;
    }
    Batch batch = evaluate(counted);
    for (Accumulator accumulator : adding) {
      accumulator.ensureCapacity(groupCount);
      accumulator.add(batch, 0, batch.size(), groups);
    }
    memory.resizeGrowing(accumulators.stream().mapToLong(Accumulator::bytes).sum(), 0);
  }

  private Batch dropFailing(Expression.Evaluator test, Batch pairs) {
    int count = test.select(pairs, rows);
    for (int i = 0; i < count; i++) {
      groups[i] = groups[rows[i]];
    }
    return pairs.gather(rows, count);
  }

  private void reset(int ranges) {
    for (Accumulator accumulator : accumulators) {
      accumulator.ensureCapacity(Math.max(groupCount, ranges));
      accumulator.reset(0, groupCount);
    }
    adding = accumulators;
    groupCount = ranges;
    grouped = window.groups().get(0).rows();
    towardsPivot.count = 0;
    pastPivot.count = 0;
  }

  private void makeRoomForKeys() {
    int keyCount = window.keys().size();
    if (lastRanges.length < keyCount) {
      lastRanges = new int[keyCount + keyCount / 2];
      pivots = new int[lastRanges.length];
      totals = new int[lastRanges.length];
      Arrays.fill(lastRanges, -1);
    }
  }

  /** A list of merges of one group into another. */
  private static final class Merges {
    private int[] sources = {};
    private int[] targets = {};
    private int count;

    void add(int source, int target) {
      if (count == sources.length) {
        sources = Arrays.copyOf(sources, Math.max(16, 2 * count));
        targets = Arrays.copyOf(targets, sources.length);
      }
      sources[count] = source;
      targets[count++] = target;
    }

    void reverse() {
      Ints.reverse(sources, 0, count);
      Ints.reverse(targets, 0, count);
    }

    void applyTo(Accumulator accumulator) {
      accumulator.merge(accumulator, sources, targets, count);
    }
  }
}
