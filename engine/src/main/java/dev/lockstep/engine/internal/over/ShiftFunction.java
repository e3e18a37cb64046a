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
    Vector values = block.rows.column(value);
    LongVector offsets = (LongVector) block.rows.column(offset);
    ValueCandidates candidates = new ValueCandidates(values, ignoreNulls);
    VectorBuilder output = new VectorBuilder(type, block.size());
    for (int row = 0; row < block.size(); row++) {
      int step = step(block, row);
      int target = step > 0 ? candidates.before(row + 1) + step - 1 : candidates.before(row) + step;
      if (offsets.isNull(row)) {
        output.addNull();
      } else if (step == 0) {
        output.addFrom(values, row);
      } else if (target >= candidates.before(block.partitions.start(row))
          && target < candidates.before(block.partitions.end(row))) {
        output.addFrom(values, candidates.row(target));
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
  public int settled(OverBlock block) {
    return constant && step(block, 0) <= 0 ? block.size() : stepBack(block, block.size());
  }

  @Override
  public int earliestNeeded(OverBlock block, int row) {
    return constant && step(block, 0) >= 0 ? row : stepBack(block, row);
  }

  /** Returns the row that lies the offset's number of candidates before another. */
  private int stepBack(OverBlock block, int row) {
    ValueCandidates candidates = new ValueCandidates(block.rows.column(value), ignoreNulls);
    int target = candidates.before(row) - Math.abs(step(block, 0));
    return Math.max(
        block.startOfLastPartition(), constant && target >= 0 ? candidates.row(target) : 0);
  }
}
