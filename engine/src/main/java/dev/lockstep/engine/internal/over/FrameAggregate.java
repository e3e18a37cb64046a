package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.RollingCall;
import dev.lockstep.engine.internal.aggregate.RollingState;
import java.util.Arrays;

/**
 * An aggregate over each row's frame. A frame that only extends the one before it costs just the
 * new rows; any other is put together from a tree of partial results if the function allows, and so
 * never by subtraction. Quantiles and DISTINCT follow the frame with a {@link RollingCall}.
 */
public record FrameAggregate(Aggregation aggregation, Frame frame) implements OverFunction {
  private static final int CHUNK = 4096;
  private static final int[] FIRST_GROUP = {0};

  @Override
  public Type type() {
    return aggregation.type();
  }

  @Override
  public Vector compute(OverBlock block) {
    try (MemoryPool.Reservation memory = block.execution.memory().reserve("A partition of OVER")) {
      if (aggregation.rolls()) {
        memory.resize((long) RollingState.BYTES_PER_ROW * block.size());
        return roll(block);
      }
      Accumulator state = aggregation.newAccumulator(block.types());
      return aggregation.slides() ? new Tree(block, state).compute(memory) : rowByRow(block, state);
    }
  }

  private Vector roll(OverBlock block) {
    RollingCall call = new RollingCall(aggregation, block.rows, block.types(), block.execution);
    VectorBuilder output = new VectorBuilder(type(), block.size());
    Frame.Cursor cursor = frame.cursor(block);
    for (int row = 0; row < block.size(); row++) {
      cursor.moveTo(row);
      output.add(call.moveTo(cursor.starts, cursor.ends, cursor.pieces));
    }
    return output.build();
  }

  @Override
  public int settled(OverBlock block) {
    return frame.settled(block);
  }

  @Override
  public int earliestNeeded(OverBlock block, int row) {
    return isRunning() ? frame.leastEnd(block, row) : frame.leastStart(block, row);
  }

  /** If so, dropped rows are in every later frame, and one state stands for them. */
  private boolean isRunning() {
    return frame.low().kind() == Frame.Kind.PARTITION
        && frame.exclusion() == Frame.Exclusion.NO_OTHER
        && aggregation.slides();
  }

  @Override
  public void remember(OverBlock block, int from, int to, PartitionHistory history) {
    if (isRunning()) {
      Accumulator total = aggregation.newAccumulator(block.types());
      total.ensureCapacity(1);
      recall(block.historyOf(from), total);
      total.add(block.rows, from, to, 0);
      history.totals().put(this, total);
    }
  }

  private void recall(PartitionHistory history, Accumulator state) {
    Accumulator total = history.totals().get(this);
    if (total != null) {
      state.merge(total, FIRST_GROUP, FIRST_GROUP, 1);
    }
  }

  private Vector rowByRow(OverBlock block, Accumulator state) {
    VectorBuilder output = new VectorBuilder(type(), block.size());
    Frame.Cursor cursor = frame.cursor(block);
    Previous previous = new Previous();
    state.ensureCapacity(1);
    Vector result = state.results(FIRST_GROUP, 1);
    for (int row = 0; row < block.size(); row++) {
      cursor.moveTo(row);
      int known = previous.advance(cursor);
      if (known != cursor.ends[0]) {
        block.execution.checkCancelled();
        if (known < 0) {
          state.reset(0, 1);
        }
        for (int piece = 0; piece < cursor.pieces; piece++) {
          state.add(block.rows, Math.max(known, cursor.starts[piece]), cursor.ends[piece], 0);
        }
        result = state.results(FIRST_GROUP, 1);
      }
      output.addFrom(result, 0);
    }
    return output.build();
  }

  /** Remembers the last frame, to recognise one that extends it. */
  private static final class Previous {
    private int start = -1;
    private int end;

    /** Returns the end of the last frame if the cursor's frame begins with it, else -1. */
    int advance(Frame.Cursor cursor) {
      boolean whole = cursor.pieces == 1;
      int known = whole && cursor.starts[0] == start && cursor.ends[0] >= end ? end : -1;
      start = whole ? cursor.starts[0] : -1;
      end = cursor.ends[0];
      return known;
    }
  }

  /**
   * A segment tree whose nodes are groups of one accumulator: row r is node {@code size + r}, and
   * node n covers nodes 2n and 2n + 1. Group 0 holds the history. The groups after the tree hold a
   * chunk of results.
   */
  private final class Tree {
    private final OverBlock block;
    private final Accumulator state;
    private final int size;
    private final int[] sources = new int[CHUNK];
    private final int[] targets = new int[CHUNK];
    private final int[] rightNodes = new int[Integer.SIZE];
    private int merges;

    Tree(OverBlock block, Accumulator state) {
      this.block = block;
      this.state = state;
      this.size = block.size();
    }

    Vector compute(MemoryPool.Reservation memory) {
      int chunk = Math.min(CHUNK, size);
      state.ensureCapacity(chunk);
      memory.resize(state.bytes() * (2L * size / chunk + 1));
      state.ensureCapacity(2 * size + chunk);
      build();
      VectorBuilder output = new VectorBuilder(type(), size);
      Frame.Cursor cursor = frame.cursor(block);
      int[] results = new int[chunk];
      Arrays.setAll(results, i -> 2 * size + i);
      for (int from = 0; from < size; from += chunk) {
        block.execution.checkCancelled();
        int count = Math.min(chunk, size - from);
        state.reset(2 * size, 2 * size + count);
        Previous previous = new Previous();
        for (int i = 0; i < count; i++) {
          cursor.moveTo(from + i);
          int known = previous.advance(cursor);
          if (known >= 0) {
            merge(results[i - 1], results[i]);
          } else if (isRunning() && block.partitions.number(from + i) == 0) {
            merge(0, results[i]);
          }
          for (int piece = 0; piece < cursor.pieces; piece++) {
            mergeRows(Math.max(known, cursor.starts[piece]), cursor.ends[piece], results[i]);
          }
        }
        flush();
        output.addRange(state.results(results, count), 0, count);
      }
      return output.build();
    }

    private void build() {
      recall(block.history, state);
      int[] leaves = new int[size];
      Arrays.setAll(leaves, row -> size + row);
      state.add(block.rows, 0, size, leaves);
      for (int node = size - 1; node > 0; node--) {
        merge(2 * node, node);
        merge(2 * node + 1, node);
      }
    }

    /** Merges the nodes that cover some rows, in the order of the rows. */
    private void mergeRows(int from, int to, int target) {
      int waiting = 0;
      for (int left = size + from, right = size + to; left < right; left /= 2, right /= 2) {
        if (left % 2 == 1) {
          merge(left++, target);
        }
        if (right % 2 == 1) {
          rightNodes[waiting++] = --right;
        }
      }
      while (waiting > 0) {
        merge(rightNodes[--waiting], target);
      }
    }

    private void merge(int source, int target) {
      if (merges == CHUNK) {
        flush();
      }
      sources[merges] = source;
      targets[merges++] = target;
    }

    private void flush() {
      state.merge(state, sources, targets, merges);
      merges = 0;
    }
  }
}
