package dev.lockstep.rules.internal.fallback;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.time.Timestamps;
import dev.lockstep.rel.internal.type.Literals;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.time.ZoneOffset;
import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.logical.LogicalTableFunctionScan;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.SqlWindowTableFunction;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Lets Calcite's TUMBLE, HOP and SESSION keep all the digits of a time. */
final class WindowTableFunctions {
  private WindowTableFunctions() {}

  static boolean isWindowFunction(RelNode node) {
    return node instanceof LogicalTableFunctionScan scan
        && scan.getCall() instanceof RexCall call
        && call.getOperator() instanceof SqlWindowTableFunction;
  }

  /**
   * TUMBLE, HOP and SESSION compute with plain numbers. With their intervals given in ticks, they
   * work on ticks, and the window's start and end, which they append, are ticks too.
   */
  static @Nullable RelNode inTicks(LogicalTableFunctionScan scan) {
    if (!isWindowFunction(scan)) {
      return null;
    }
    List<RelDataTypeField> fields = scan.getRowType().getFieldList();
    Type time = Types.of(fields.get(fields.size() - 1).getType());
    long nanosPerTick = Timestamps.nanosPerTick(time.precision());
    RelNode inTicks =
        scan.accept(
            new RexShuttle() {
              @Override
              public RexNode visitLiteral(RexLiteral literal) {
                if (!SqlTypeUtil.isInterval(literal.getType())) {
                  return literal;
                }
                if (Types.of(literal.getType()).equals(Type.DURATION)
                    && Literals.value(literal, ZoneOffset.UTC) instanceof Long nanos
                    && nanos % nanosPerTick == 0) {
                  return scan.getCluster()
                      .getRexBuilder()
                      .makeBigintLiteral(BigDecimal.valueOf(nanos / nanosPerTick));
                }
                throw unfit(time);
              }

              @Override
              public RexNode visitCall(RexCall call) {
                if (SqlTypeUtil.isInterval(call.getType())) {
                  throw unfit(time);
                }
                return super.visitCall(call);
              }

              @Override
              public RexNode visitDynamicParam(RexDynamicParam parameter) {
                throw unfit(time);
              }
            });
    return inTicks == scan ? null : inTicks;
  }

  private static LockstepException unfit(Type time) {
    return new LockstepException(
        Code.UNSUPPORTED,
        "TUMBLE, HOP and SESSION take literal intervals of a fixed length that a "
            + time
            + " can hold; for others, use the INTERVAL clause");
  }
}
