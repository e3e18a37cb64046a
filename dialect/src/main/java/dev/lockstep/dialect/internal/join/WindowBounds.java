package dev.lockstep.dialect.internal.join;

import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.type.SqlTypeFamily;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Reads the two ends of a window join's window. */
final class WindowBounds {
  private static final int NANOSECOND_DIGITS = 6;

  private final JoinForm form;
  private final JoinSide driver;
  private final RexBuilder rexBuilder;
  private final RexNode driverTime;
  private final long driverTick;
  private final long finestTick;

  WindowBounds(
      JoinForm form,
      JoinSide driver,
      RexNode driverTime,
      RexNode probeTime,
      RexBuilder rexBuilder) {
    this.form = form;
    this.driver = driver;
    this.rexBuilder = rexBuilder;
    this.driverTime = driverTime;
    this.driverTick = tick(driverTime.getType());
    this.finestTick = Math.min(driverTick, tick(probeTime.getType()));
  }

  /** Returns the nanoseconds in one unit of a timestamp type. */
  static long tick(RelDataType timestamp) {
    int digits = timestamp.getPrecision();
    return digits <= 3 ? 1_000_000 : digits <= 6 ? 1_000 : 1;
  }

  Bound read(RexNode bound) {
    if (bound instanceof RexLiteral duration) {
      long offset = nanoseconds(duration);
      if (offset % finestTick != 0) {
        throw error("This window's offset is finer than its time columns; use a larger unit");
      }
      return Bound.moved(0, offset);
    }
    RexCall call = (RexCall) bound;
    RexNode amount = call.getOperands().get(0);
    if (call.getOperator() == JoinSyntax.TIME_BOUND) {
      return amount.equals(driverTime) ? Bound.DRIVER_TIME : at(checkedTime(amount));
    }
    long factor = RexLiteral.numberValue(call.getOperands().get(1)).longValue();
    boolean bare = call.getOperator() == JoinSyntax.BARE_BOUND;
    try {
      if (bare && amount instanceof RexLiteral duration && isFixedInterval(amount)) {
        return Bound.moved(0, factor * nanoseconds(duration));
      }
      return scaled(amount, bare ? factor * driverTick : factor);
    } catch (ArithmeticException e) {
      throw error("A window's bound must be a whole number of nanoseconds, up to 292 years");
    }
  }

  /** Returns the time that a bound is, or null if it is an offset. */
  static @Nullable RexNode timeOf(RexNode bound) {
    return bound instanceof RexCall call && call.getOperator() == JoinSyntax.TIME_BOUND
        ? call.getOperands().get(0)
        : null;
  }

  /**
   * Reads an end that is a time, such that no row prevails in a window that ends before the
   * driver's time.
   */
  Bound unlessBeforeStart(RexNode bound) {
    RexNode end = Objects.requireNonNull(timeOf(bound));
    RelDataType type = rexBuilder.getTypeFactory().createTypeWithNullability(end.getType(), true);
    RexNode inOrder =
        rexBuilder.makeCall(SqlStdOperatorTable.GREATER_THAN_OR_EQUAL, end, driverTime);
    return at(
        rexBuilder.makeCall(
            type,
            SqlStdOperatorTable.CASE,
            List.of(inOrder, end, rexBuilder.makeNullLiteral(type))));
  }

  private Bound at(RexNode time) {
    return new Bound(driver.column(time), 0, 0, -1, true);
  }

  private RexNode checkedTime(RexNode time) {
    if (!SideComparison.isTimestamp(time) || !driver.canCompute(time)) {
      throw error(
          "A window's bound must be a TIMESTAMP of the driving side, or end in PRECEDING or FOLLOWING");
    }
    return time;
  }

  private Bound scaled(RexNode amount, long nanosecondsEach) {
    if (amount instanceof RexLiteral literal && SqlTypeUtil.isExactNumeric(amount.getType())) {
      BigDecimal value = literal.getValueAs(BigDecimal.class);
      if (value == null || value.signum() < 0) {
        throw error("A window's bound cannot be negative; swap PRECEDING and FOLLOWING instead");
      }
      return Bound.moved(0, value.multiply(BigDecimal.valueOf(nanosecondsEach)).longValueExact());
    }
    if (!SqlTypeUtil.isIntType(amount.getType()) || !driver.canCompute(amount)) {
      throw error("A window's bound must be a whole number that depends on the driving side alone");
    }
    RelDataType bigint =
        rexBuilder
            .getTypeFactory()
            .createTypeWithNullability(
                rexBuilder.getTypeFactory().createSqlType(SqlTypeName.BIGINT), true);
    RexNode length = rexBuilder.makeAbstractCast(bigint, amount, false);
    RexNode zero = rexBuilder.makeBigintLiteral(BigDecimal.ZERO);
    RexNode negative = rexBuilder.makeCall(SqlStdOperatorTable.LESS_THAN, length, zero);
    RexNode offset =
        rexBuilder.makeCall(
            SqlStdOperatorTable.MULTIPLY,
            rexBuilder.makeCall(bigint, SqlStdOperatorTable.CASE, List.of(negative, zero, length)),
            rexBuilder.makeBigintLiteral(BigDecimal.valueOf(nanosecondsEach)));
    return Bound.movedByColumn(driver.column(offset));
  }

  private static boolean isFixedInterval(RexNode amount) {
    return amount.getType().getSqlTypeName().getFamily() == SqlTypeFamily.INTERVAL_DAY_TIME;
  }

  private static long nanoseconds(RexLiteral interval) {
    BigDecimal milliseconds = interval.getValueAs(BigDecimal.class);
    return milliseconds == null
        ? 0
        : milliseconds.movePointRight(NANOSECOND_DIGITS).longValueExact();
  }

  private StatementException error(String message) {
    return new StatementException(form.position(), message);
  }
}
