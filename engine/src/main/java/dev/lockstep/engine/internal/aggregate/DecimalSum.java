package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.VectorBuilder;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Sums decimals exactly. */
final class DecimalSum extends StateAccumulator<DecimalSum.State> {
  private final SumResult total;
  private final Type type;

  /** The sum of one group. */
  static final class State {
    private BigDecimal sum = BigDecimal.ZERO;
    private long count;
  }

  /** Creates sums whose results are decimals or doubles. */
  DecimalSum(SumResult total, Type type) {
    super(type);
    this.total = total;
    this.type = type;
  }

  @Override
  protected State newState() {
    return new State();
  }

  @Override
  protected void addRow(State state, Batch rows, int row) {
    if (rows.column(0).get(row) instanceof BigDecimal value) {
      state.sum = state.sum.add(value);
      state.count++;
    }
  }

  @Override
  protected void mergeState(State state, State later) {
    state.sum = state.sum.add(later.sum);
    state.count += later.count;
  }

  @Override
  protected void result(State state, VectorBuilder output) {
    BigDecimal divisor = BigDecimal.valueOf(total == SumResult.MEAN ? state.count : 1);
    if (state.count == 0 && total != SumResult.SUM_OR_ZERO) {
      output.addNull();
    } else if (type.storage() == Type.Storage.DOUBLE) {
      output.addDouble(state.sum.divide(divisor, MathContext.DECIMAL128).doubleValue());
    } else {
      BigDecimal result = state.sum.divide(divisor, type.scale(), RoundingMode.HALF_UP);
      if (result.precision() > type.precision()) {
        throw new LockstepException(
            Code.INVALID_VALUE,
            "The sum " + result + " is out of range for " + type + "; cast to DOUBLE");
      }
      output.add(result);
    }
  }

  @Override
  protected long bytesOf(State state) {
    return 96;
  }
}
