package dev.lockstep.engine.internal.over;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;

/**
 * FIRST_VALUE, LAST_VALUE and NTH_VALUE.
 *
 * @param place a BIGINT column that counts from 1, or -1 to take the first or last row
 */
public record FrameValue(
    Type type, Frame frame, int value, int place, boolean fromLast, boolean ignoreNulls)
    implements OverFunction {
  @Override
  public Vector compute(OverBlock block) {
    Vector values = block.rows.column(value);
    ValueCandidates candidates = block.candidates(value, ignoreNulls);
    Frame.Cursor cursor = frame.cursor(block);
    int[] picks = new int[block.size()];
    for (int row = 0; row < picks.length; row++) {
      cursor.moveTo(row);
      int skip = place < 0 ? 0 : block.count(place, row, 1, "NTH_VALUE's position") - 1;
      picks[row] = pick(cursor, candidates, skip);
    }
    return values.gather(picks, picks.length);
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
    int start = frame.leastStart(block, partition, row);
    if (!fromLast || frame.exclusion() != Frame.Exclusion.NO_OTHER) {
      return start;
    }
    ValueCandidates candidates = block.candidates(value, ignoreNulls);
    int end = frame.leastEnd(block, partition, row);
    int count = candidates.before(end);
    return count > candidates.before(start) ? candidates.row(count - 1) : Math.max(start, end);
  }

  private int pick(Frame.Cursor cursor, ValueCandidates candidates, int skip) {
    int left = skip;
    for (int i = 0; i < cursor.pieces; i++) {
      int piece = fromLast ? cursor.pieces - 1 - i : i;
      int first = candidates.before(cursor.starts[piece]);
      int end = candidates.before(cursor.ends[piece]);
      if (left < end - first) {
        return candidates.row(fromLast ? end - 1 - left : first + left);
      }
      left -= end - first;
    }
    return -1;
  }
}
