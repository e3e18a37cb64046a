package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;

/**
 * LAG and LEAD.
 *
 * @param offset a BIGINT column; a negative number turns the direction, and NULL gives NULL
 * @param constant whether the offset is the same in every row
 * @param fallback a column of the value's type, for rows that lie outside the partition
 */
public record ShiftFunction(
    Type type,
    boolean lead,
    int value,
    int offset,
    boolean constant,
    int fallback,
    boolean ignoreNulls)
    implements OverFunction {
  @Override
  public Vector compute(OverBlock block) {
    Vector offsets = block.rows.column(offset);
    Vector fallbacks = block.rows.column(fallback);
    ValueCandidates candidates = block.candidates(value, ignoreNulls);
    int[] picks = new int[block.size()];
    int usualStep = step(block, 0);
    boolean fallsBack = false;
    for (int partition = 0; partition < block.partitions.count(); partition++) {
      int end = block.partitions.end(partition);
      int least = candidates.before(block.partitions.start(partition));
      int beyond = candidates.before(end);
      for (int row = block.partitions.start(partition); row < end; row++) {
        int step = constant ? usualStep : step(block, row);
        int target =
            step > 0 ? candidates.before(row + 1) + step - 1 : candidates.before(row) + step;
        if (offsets.isNull(row)) {
          picks[row] = -1;
        } else if (step == 0) {
          picks[row] = row;
        } else if (target >= least && target < beyond) {
          picks[row] = candidates.row(target);
        } else {
          picks[row] = -1;
          fallsBack |= !fallbacks.isNull(row);
        }
      }
    }
    return fallsBack
        ? withFallbacks(block, picks)
        : block.rows.column(value).gather(picks, picks.length);
  }

  private Vector withFallbacks(OverBlock block, int[] picks) {
    VectorBuilder output = new VectorBuilder(type, picks.length);
    for (int row = 0; row < picks.length; row++) {
      if (picks[row] >= 0) {
        output.addFrom(block.rows.column(value), picks[row]);
      } else if (block.rows.column(offset).isNull(row)) {
        output.addNull();
      } else {
        output.addFrom(block.rows.column(fallback), row);
      }
    }
    return output.build();
  }

  private int step(OverBlock block, int row) {
    long distance = ((LongVector) block.rows.column(offset)).values()[row];
    int bounded = (int) Math.max(-block.size(), Math.min(block.size(), distance));
    return lead ? bounded : -bounded;
  }

  @Override
  public boolean seesWholePartition() {
    return !constant;
  }

  @Override
  public int settled(OverBlock block, int partition) {
    int end = block.partitions.end(partition);
    return constant && step(block, 0) <= 0 ? end : stepBack(block, partition, end);
  }

  @Override
  public int earliestNeeded(OverBlock block, int partition, int row) {
    return constant && step(block, 0) >= 0 ? row : stepBack(block, partition, row);
  }

  /** Returns the row that lies the offset's number of candidates before another. */
  private int stepBack(OverBlock block, int partition, int row) {
    ValueCandidates candidates = block.candidates(value, ignoreNulls);
    int target = candidates.before(row) - Math.abs(step(block, 0));
    return Math.max(
        block.partitions.start(partition), constant && target >= 0 ? candidates.row(target) : 0);
  }
}
