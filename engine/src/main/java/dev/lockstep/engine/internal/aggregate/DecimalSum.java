package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Unscaled;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;

/** Sums decimals exactly. */
final class DecimalSum extends DecimalAccumulator<LongSum, DecimalSum.OfObjects> {
  private final SumResult total;
  private final Type type;

  /** Creates sums whose results are decimals or doubles. */
  DecimalSum(SumResult total, Type argument, Type type) {
    super(argument, new LongSum(total, Type.BIGINT), new OfObjects(argument));
    this.total = total;
    this.type = type;
  }

  @Override
  public Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(type, count);
    OfObjects wide = wide();
    for (int i = 0; i < count; i++) {
      BigDecimal sum = narrow.sum(groups[i], scale);
      long values = narrow.count(groups[i]);
      if (wide != null) {
        State more = wide.stateOf(groups[i]);
        sum = sum.add(more.sum);
        values += more.count;
      }
      output.add(
          values == 0 && total != SumResult.SUM_OR_ZERO
              ? null
              : result(sum, total == SumResult.MEAN ? values : 1));
    }
    return output.build();
  }

  private Object result(BigDecimal sum, long divisor) {
    if (type.storage() == Type.Storage.DOUBLE) {
      return quotient(sum, divisor);
    }
    BigDecimal result =
        divisor == 1
            ? sum.setScale(type.scale(), RoundingMode.HALF_UP)
            : sum.divide(BigDecimal.valueOf(divisor), type.scale(), RoundingMode.HALF_UP);
    if (result.precision() > type.precision()) {
      throw new LockstepException(
          Code.INVALID_VALUE,
          "The sum " + result + " is out of range for " + type + "; cast to DOUBLE");
    }
    return result;
  }

  /** Of two numbers that doubles hold exactly, the quotient is rounded correctly. */
  private static double quotient(BigDecimal sum, long divisor) {
    int scale = sum.scale();
    double below =
        scale >= 0 && scale <= Unscaled.MOST_DIGITS
            ? (double) Unscaled.power(scale) * (double) divisor
            : Double.MAX_VALUE;
    return below < 0x1p53 && sum.precision() < 16
        ? (double) sum.scaleByPowerOfTen(scale).longValue() / below
        : sum.divide(BigDecimal.valueOf(divisor), MathContext.DECIMAL128).doubleValue();
  }

  /** The sum of one group's objects. */
  static final class State {
    private BigDecimal sum = BigDecimal.ZERO;
    private long count;
  }

  /** Sums the decimals that come as objects. */
  static final class OfObjects extends StateAccumulator<State> {
    OfObjects(Type type) {
      super(type);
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
      output.add(state.sum);
    }

    @Override
    protected long bytesOf(State state) {
      return 96;
    }
  }
}
