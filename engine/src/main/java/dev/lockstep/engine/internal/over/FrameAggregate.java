package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.MemoryPool;
import dev.lockstep.engine.internal.aggregate.Accumulator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.aggregate.RollingCall;
import dev.lockstep.engine.internal.aggregate.RollingState;
import java.util.function.Supplier;

/**
 * An aggregate over each row's frame. If the function allows, a frame is put together from partial
 * results, and so never by subtraction. Quantiles and DISTINCT follow the frame with a {@link
 * RollingCall}. For the rest, a frame that only extends the one before it costs just the new rows.
 */
public record FrameAggregate(Aggregation aggregation, Frame frame) implements OverFunction {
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
      if (!aggregation.slides()) {
        return rowByRow(block, aggregation.newAccumulator(block.types()));
      }
      return isOrderly()
          ? new SlidingFrames(this, block, memory).compute()
          : new FrameTree(this, block, memory).compute();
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
  public boolean seesWholePartition() {
    return frame.reachesPartitionEnd();
  }

  @Override
  public int settled(OverBlock block, int partition) {
    return frame.settled(block, partition);
  }

  @Override
  public int earliestNeeded(OverBlock block, int partition, int row) {
    return isRunning()
        ? frame.leastEnd(block, partition, row)
        : frame.leastStart(block, partition, row);
  }

  private boolean isOrderly() {
    return frame.steady() && frame.exclusion() == Frame.Exclusion.NO_OTHER;
  }

  /** If so, dropped rows are in every later frame, and one state stands for them. */
  boolean isRunning() {
    return frame.low().kind() == Frame.Kind.PARTITION && isOrderly() && aggregation.slides();
  }

  @Override
  public void remember(OverBlock block, int[] firstKept, PartitionHistory next) {
    if (!isRunning()) {
      return;
    }
    Supplier<Accumulator> empty = () -> aggregation.newAccumulator(block.types());
    Accumulator totals = empty.get();
    totals.ensureCapacity(firstKept.length);
    block.history().recall(this, block.slotOf(block.openPartition(0)), firstKept.length, totals, 0);
    for (int i = 0; i < firstKept.length; i++) {
      totals.add(block.rows, block.partitions.start(block.openPartition(i)), firstKept[i], i);
    }
    next.keep(this, block.slotOf(0), firstKept.length, totals, empty);
  }

  private Vector rowByRow(OverBlock block, Accumulator state) {
    VectorBuilder output = new VectorBuilder(type(), block.size());
    Frame.Cursor cursor = frame.cursor(block);
    ExtendedFrames previous = new ExtendedFrames();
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
}
