package dev.lockstep.rules.internal.aggregate;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Covariance;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.aggregate.SumResult;
import dev.lockstep.rel.internal.type.Types;
import java.util.function.LongBinaryOperator;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.sql.SqlKind;
import org.jspecify.annotations.Nullable;

/** Finds the engine's form of standard SQL's aggregate functions. */
final class StandardFunctions {
  private StandardFunctions() {}

  static @Nullable AggregateFunction create(AggregateCall call, RelNode input) {
    SqlKind kind = call.getAggregation().getKind();
    if (kind == SqlKind.COUNT || kind == SqlKind.REGR_COUNT) {
      return StandardAggregates.count();
    }
    if (call.getArgList().size() != 1) {
      return !Types.of(call.getType()).equals(Type.DOUBLE)
          ? null
          : switch (kind) {
            case COVAR_POP -> Covariance.of(1, (count, yy, xx, xy) -> xy / count);
            case COVAR_SAMP -> Covariance.of(2, (count, yy, xx, xy) -> xy / (count - 1));
            case REGR_SXX -> Covariance.of(1, (count, yy, xx, xy) -> xx);
            case REGR_SYY -> Covariance.of(1, (count, yy, xx, xy) -> yy);
            default -> null;
          };
    }
    Type argument =
        Types.of(input.getRowType().getFieldList().get(call.getArgList().get(0)).getType());
    Type result = Types.of(call.getType());
    boolean sameStorage = result.storage() == argument.storage();
    return switch (kind) {
      case SUM -> total(SumResult.SUM, argument, result);
      case SUM0 -> total(SumResult.SUM_OR_ZERO, argument, result);
      case AVG -> total(SumResult.MEAN, argument, result);
      case MIN -> sameStorage ? StandardAggregates.min(result) : null;
      case MAX -> sameStorage ? StandardAggregates.max(result) : null;
      case ANY_VALUE -> StandardAggregates.anyValue(result);
      case SINGLE_VALUE -> StandardAggregates.singleValue(result);
      case VAR_POP, VAR_SAMP, STDDEV_POP, STDDEV_SAMP ->
          result.equals(Type.DOUBLE) && isSummable(argument)
              ? StandardAggregates.variance(
                  kind == SqlKind.VAR_SAMP || kind == SqlKind.STDDEV_SAMP,
                  kind == SqlKind.STDDEV_POP || kind == SqlKind.STDDEV_SAMP)
              : null;
      case BIT_AND -> bitwise(result, (left, right) -> left & right);
      case BIT_OR -> bitwise(result, (left, right) -> left | right);
      case BIT_XOR -> bitwise(result, (left, right) -> left ^ right);
      default -> null;
    };
  }

  private static @Nullable AggregateFunction total(SumResult total, Type argument, Type result) {
    return isSummable(argument)
            && (result.storage() == argument.storage() || result.storage() == Type.Storage.DOUBLE)
        ? StandardAggregates.total(total, argument, result)
        : null;
  }

  private static boolean isSummable(Type type) {
    return type.storage() == Type.Storage.LONG
        || type.storage() == Type.Storage.DOUBLE
        || type.kind() == Type.Kind.DECIMAL;
  }

  private static @Nullable AggregateFunction bitwise(Type type, LongBinaryOperator operator) {
    return type.storage() == Type.Storage.LONG
        ? StandardAggregates.reduce(
            type, (left, right) -> operator.applyAsLong((Long) left, (Long) right))
        : null;
  }
}
