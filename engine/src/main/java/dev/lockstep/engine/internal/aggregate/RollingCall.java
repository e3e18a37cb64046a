package dev.lockstep.engine.internal.aggregate;

import com.google.common.primitives.Ints;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A call of an aggregate over a frame that moves through some rows. A move costs logarithmic time
 * for each row that enters or leaves, with FILTER and DISTINCT too.
 */
public final class RollingCall {
  private static final int CHANGES_BETWEEN_CHECKS = 4096;

  private final Execution execution;
  private final RollingState state;
  private final @Nullable LongVector filter;

  /** For each row, the row of the state that stands for it; for each of those, how many do. */
  private final int[] ids;

  private final int[] uses;

  /** The bounds of the frame's pieces: a start, then its end, and so on. */
  private int[] bounds = {};

  private int boundCount;
  private int changes;
  private boolean stale = true;
  private @Nullable Object result;

  /** Starts with an empty frame. The call is one that {@link Aggregation#rolls}. */
  public RollingCall(Aggregation call, Batch rows, List<Type> types, Execution execution) {
    this.execution = execution;
    this.filter = call.filter() < 0 ? null : (LongVector) rows.column(call.filter());
    this.ids = new int[rows.size()];
    Batch arguments = rows.select(call.arguments());
    if (call.distinct()) {
      KeyTable keys = new KeyTable(call.arguments().stream().map(types::get).toList());
      keys.add(arguments, ids);
      arguments = keys.keys(0, keys.size());
    } else {
      Arrays.setAll(ids, row -> row);
    }
    RollingState.Factory rolling = call.function().rolling();
    this.state =
        rolling == null
            ? new MergeTree(arguments, call.function())
            : rolling.over(arguments, execution);
    this.uses = new int[arguments.size()];
  }

  /** Returns the stored value for a frame, whose pieces ascend and each lack their end. */
  public @Nullable Object moveTo(int[] starts, int[] ends, int pieces) {
    int old = 0;
    int next = 0;
    int row = 0;
    // Between two bounds of either frame, the rows are in a frame if an odd number of its came
    // first.
    while (old < boundCount || next < 2 * pieces) {
      int oldBound = old < boundCount ? bounds[old] : Integer.MAX_VALUE;
      int newBound =
          next < 2 * pieces ? (next % 2 == 0 ? starts : ends)[next / 2] : Integer.MAX_VALUE;
      int bound = Math.min(oldBound, newBound);
      for (; old % 2 != next % 2 && row < bound; row++) {
        change(row, next % 2 == 1);
      }
      row = bound;
      old += oldBound == bound ? 1 : 0;
      next += newBound == bound ? 1 : 0;
    }
    boundCount = 2 * pieces;
    bounds = Ints.ensureCapacity(bounds, boundCount, 0);
    for (int piece = 0; piece < pieces; piece++) {
      bounds[2 * piece] = starts[piece];
      bounds[2 * piece + 1] = ends[piece];
    }
    if (stale) {
      result = state.result();
      stale = false;
    }
    return result;
  }

  private void change(int row, boolean enters) {
    if (++changes % CHANGES_BETWEEN_CHECKS == 0) {
      execution.checkCancelled();
    }
    if (filter != null && (filter.isNull(row) || filter.values()[row] == 0)) {
      return;
    }
    int id = ids[row];
    uses[id] += enters ? 1 : -1;
    if (enters && uses[id] == 1) {
      state.add(id);
      stale = true;
    } else if (uses[id] == 0) {
      state.remove(id);
      stale = true;
    }
  }
}
