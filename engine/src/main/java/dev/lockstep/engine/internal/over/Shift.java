package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;

/**
 * LAG and LEAD.
 *
 * @param offset a BIGINT column; a negative number turns the direction, and NULL gives NULL
 * @param fallback a column of the value's type, for rows that lie outside the partition
 */
public record Shift(
    Type type, boolean lead, int value, int offset, int fallback, boolean ignoreNulls)
    implements OverFunction {
  @Override
  public Vector compute(Block block) {
    Vector values = block.rows.column(value);
    LongVector offsets = (LongVector) block.rows.column(offset);
    Candidates candidates = new Candidates(values, ignoreNulls);
    VectorBuilder output = new VectorBuilder(type, block.size());
    for (int row = 0; row < block.size(); row++) {
      long distance = Math.max(-block.size(), Math.min(block.size(), offsets.values()[row]));
      long step = lead ? distance : -distance;
      long target =
          step > 0 ? candidates.before(row + 1) + step - 1 : candidates.before(row) + step;
      if (offsets.isNull(row)) {
        output.addNull();
      } else if (step == 0) {
        output.addFrom(values, row);
      } else if (target >= candidates.before(block.partitions.start(row))
          && target < candidates.before(block.partitions.end(row))) {
        output.addFrom(values, candidates.row((int) target));
      } else {
        output.addFrom(block.rows.column(fallback), row);
      }
    }
    return output.build();
  }
}
