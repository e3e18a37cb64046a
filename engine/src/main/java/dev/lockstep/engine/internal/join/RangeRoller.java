package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.RollingCall;
import dev.lockstep.engine.internal.aggregate.RollingState;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Computes aggregates such as the median, whose states are too large to merge, over ranges of
 * places in a {@link ProbeWindow}. It visits the ranges in the order of their starts, so that a row
 * enters and leaves the frame about once. The arguments read the probe alone.
 */
final class RangeRoller {
  private final JoinRun run;
  private final ProbeWindow window;
  private final PairColumns pairColumns;
  private final List<Type> types;
  private final List<Expression.Evaluator> arguments;
  private final Expression.@Nullable Evaluator filter;
  private final MemoryPool.Reservation memory;

  /** The arguments of the places that count, in order; the padding of an empty window is last. */
  private Batch rows = new Batch(0);

  /** For each range, its bounds among those rows. */
  private int[] starts = {};

  private int[] ends = {};

  /** The ranges in the order of their starts, and for each range its place in that order. */
  private int[] visits = {};

  private int[] turns = {};

  RangeRoller(JoinRun run, WindowAggregateOperator operator, ProbeWindow window) {
    this.run = run;
    this.window = window;
    this.pairColumns = new PairColumns(run.join(), operator.pairColumns());
    this.types = operator.arguments().stream().map(Expression::type).toList();
    this.arguments = operator.arguments().stream().map(each -> each.bind(run.execution())).toList();
    Expression test = operator.filter();
    this.filter = test == null ? null : test.bind(run.execution());
    this.memory = run.reserve();
  }

  /** Takes the ranges of a block. No expression sees a row that is in none of them. */
  void load(int[] from, int[] to, int count) {
    int padding = window.groups().get(0).size();
    memory.resize((long) RollingState.BYTES_PER_ROW * (padding + count));
    boolean pads = run.join().type() == JoinType.LEFT;
    starts = new int[count];
    ends = new int[count];
    int[] opened = new int[padding + 2];
    for (int range = 0; range < count; range++) {
      boolean empty = from[range] >= to[range];
      starts[range] = empty ? padding : from[range];
      ends[range] = empty ? padding + (pads ? 1 : 0) : to[range];
      opened[starts[range]]++;
      opened[ends[range]]--;
    }
    int[] places = new int[padding + 1];
    int covered = 0;
    for (int place = 0, open = 0; place <= padding; place++) {
      open += opened[place];
      if (open > 0) {
        places[covered++] = place;
      }
    }
    int kept = evaluate(places, covered, padding);
    long[] order = new long[count];
    for (int range = 0; range < count; range++) {
      starts[range] = firstFrom(places, kept, starts[range]);
      ends[range] = firstFrom(places, kept, ends[range]);
      order[range] = (long) starts[range] << Integer.SIZE | range;
    }
    Arrays.sort(order);
    visits = new int[count];
    turns = new int[count];
    for (int turn = 0; turn < count; turn++) {
      visits[turn] = (int) order[turn];
      turns[visits[turn]] = turn;
    }
  }

  private static int firstFrom(int[] places, int count, int place) {
    int found = Arrays.binarySearch(places, 0, count, place);
    return found < 0 ? -found - 1 : found;
  }

  /** Drops the places that fail the filter, and returns how many are left. */
  private int evaluate(int[] places, int count, int padding) {
    int[] grouped = window.groups().get(0).rows();
    int[] picked = new int[count];
    Arrays.setAll(picked, i -> places[i] == padding ? -1 : grouped[places[i]]);
    IntFunction<Vector> probe = column -> window.rows().column(column).gather(picked, count);
    Batch pairs = pairColumns.gather(probe, probe, count);
    int kept = filter == null || count == 0 ? count : filter.select(pairs, picked);
    if (kept < count) {
      pairs = pairs.gather(picked, kept);
      for (int i = 0; i < kept; i++) {
        places[i] = places[picked[i]];
      }
    }
    Vector[] values = new Vector[arguments.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] =
          kept == 0 ? new VectorBuilder(types.get(i), 0).build() : arguments.get(i).evaluate(pairs);
    }
    rows = new Batch(kept, values);
    return kept;
  }

  /** Returns the value of an aggregate for each range of the block. */
  Vector roll(Aggregation aggregation) {
    RollingCall call = new RollingCall(aggregation, rows, types, run.execution());
    VectorBuilder output = new VectorBuilder(aggregation.type(), visits.length);
    int[] start = new int[1];
    int[] end = new int[1];
    for (int range : visits) {
      start[0] = starts[range];
      end[0] = ends[range];
      output.add(call.moveTo(start, end, 1));
    }
    return output.build().gather(turns, turns.length);
  }
}
