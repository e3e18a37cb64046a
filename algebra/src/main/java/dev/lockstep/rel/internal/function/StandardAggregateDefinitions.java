package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.engine.internal.aggregate.Covariance;
import dev.lockstep.engine.internal.aggregate.JoinedText;
import dev.lockstep.engine.internal.aggregate.StandardAggregates;
import dev.lockstep.engine.internal.aggregate.SumResult;
import dev.lockstep.engine.internal.function.ChosenRow;
import dev.lockstep.rel.internal.function.AggregateDefinition.Builder;
import dev.lockstep.rel.internal.function.AggregateDefinition.Kernel;
import dev.lockstep.rel.internal.function.AggregateDefinition.Role;
import java.util.ArrayList;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.calcite.sql.SqlKind;

/** The plain aggregates, which Calcite's own operators stand for. */
final class StandardAggregateDefinitions {
  static final List<AggregateDefinition> ALL = new ArrayList<>();

  static {
    define("COUNT(x)", "The number of values; `COUNT(*)`, of rows.", SqlKind.COUNT)
        .runs(call -> StandardAggregates.count());
    define("SUM(x)", "The sum.", SqlKind.SUM).runs(total(SumResult.SUM));
    internal(SqlKind.SUM0).runs(total(SumResult.SUM_OR_ZERO));
    define("AVG(x)", "The mean.", SqlKind.AVG).runs(total(SumResult.MEAN));
    define("MIN(x)", "The least value.", SqlKind.MIN)
        .runs(call -> keepsStorage(call) ? StandardAggregates.min(call.result()) : null);
    define("MAX(x)", "The greatest value.", SqlKind.MAX)
        .runs(call -> keepsStorage(call) ? StandardAggregates.max(call.result()) : null);
    define(
            "ARG_MIN | MIN_BY(x, key)",
            "`x` of the first row with the least key, of those that have both.",
            SqlKind.ARG_MIN)
        .runs(call -> ChosenRow.ofRankedValues(ChosenRow.Choice.LOWEST, call.arguments()));
    define("ARG_MAX | MAX_BY(x, key)", "The same for the greatest key.", SqlKind.ARG_MAX)
        .runs(call -> ChosenRow.ofRankedValues(ChosenRow.Choice.HIGHEST, call.arguments()));
    define("ANY_VALUE(x)", "One of the values.", SqlKind.ANY_VALUE)
        .runs(call -> StandardAggregates.anyValue(call.result()));
    new Builder(
            ALL,
            Role.AGGREGATE,
            "LISTAGG | STRING_AGG(text [, separator])",
            "The values joined, by default with commas.")
        .calcite(SqlKind.LISTAGG, SqlKind.STRING_AGG)
        .runs(
            call ->
                call.arguments().stream().allMatch(Type.TEXT::equals)
                    ? JoinedText.function()
                    : null);
    internal(SqlKind.SINGLE_VALUE).runs(call -> StandardAggregates.singleValue(call.result()));
    define("BIT_AND(x)", "The bits that every value has.", SqlKind.BIT_AND)
        .runs(bitwise((left, right) -> left & right));
    define("BIT_OR(x)", "The bits that some value has.", SqlKind.BIT_OR)
        .runs(bitwise((left, right) -> left | right));
    define("BIT_XOR(x)", "The bits that an odd number of values have.", SqlKind.BIT_XOR)
        .runs(bitwise((left, right) -> left ^ right));
    define("VAR_POP(x)", "The variance of a population.", SqlKind.VAR_POP)
        .runs(variance(false, false));
    define(
            "VAR_SAMP | VARIANCE(x)",
            "The variance of a sample. In `tdengine`, `VARIANCE` is `VAR_POP`.",
            SqlKind.VAR_SAMP)
        .runs(variance(true, false));
    define("STDDEV_POP(x)", "The standard deviation of a population.", SqlKind.STDDEV_POP)
        .runs(variance(false, true));
    define(
            "STDDEV_SAMP | STDDEV(x)",
            "The standard deviation of a sample. In `tdengine`, `STDDEV` is `STDDEV_POP`.",
            SqlKind.STDDEV_SAMP)
        .runs(variance(true, true));
    define("COVAR_POP(y, x)", "The covariance of a population.", SqlKind.COVAR_POP)
        .runs(ofPairs(1, pairs -> pairs.products() / pairs.count()));
    define("COVAR_SAMP(y, x)", "The covariance of a sample.", SqlKind.COVAR_SAMP)
        .runs(ofPairs(2, pairs -> pairs.products() / (pairs.count() - 1)));
    define("REGR_COUNT(y, x)", "The number of pairs.", SqlKind.REGR_COUNT)
        .runs(call -> StandardAggregates.count());
    define(
            "REGR_SXX(y, x)",
            "The sum of the squared distances of `x` from its mean.",
            SqlKind.REGR_SXX)
        .runs(ofPairs(1, Covariance.Pairs::squaresX));
    define("REGR_SYY(y, x)", "The same for `y`.", SqlKind.REGR_SYY)
        .runs(ofPairs(1, Covariance.Pairs::squaresY));
  }

  private StandardAggregateDefinitions() {}

  private static Builder define(String heading, String summary, SqlKind kind) {
    return new Builder(ALL, Role.AGGREGATE, heading, summary).calcite(kind);
  }

  private static Builder internal(SqlKind kind) {
    return new Builder(ALL, Role.INTERNAL, kind + "(x)", "").calcite(kind);
  }

  private static boolean keepsStorage(AggregateSignature call) {
    return call.result().storage() == call.argument(0).storage();
  }

  private static boolean isSummable(Type type) {
    return type.storage() == Type.Storage.LONG
        || type.storage() == Type.Storage.DOUBLE
        || type.kind() == Type.Kind.DECIMAL;
  }

  private static Kernel<AggregateFunction> total(SumResult total) {
    return call ->
        isSummable(call.argument(0))
                && (keepsStorage(call) || call.result().storage() == Type.Storage.DOUBLE)
            ? StandardAggregates.total(total, call.argument(0), call.result())
            : null;
  }

  private static Kernel<AggregateFunction> variance(boolean sample, boolean root) {
    return call ->
        call.result().equals(Type.DOUBLE) && isSummable(call.argument(0))
            ? StandardAggregates.variance(sample, root)
            : null;
  }

  private static Kernel<AggregateFunction> ofPairs(
      int fewest, ToDoubleFunction<Covariance.Pairs> statistic) {
    return call ->
        call.result().equals(Type.DOUBLE)
            ? Covariance.of(pairs -> pairs.count() >= fewest, statistic)
            : null;
  }

  private static Kernel<AggregateFunction> bitwise(LongBinaryOperator operator) {
    return call ->
        call.result().storage() == Type.Storage.LONG
            ? StandardAggregates.reduce(
                call.result(), (left, right) -> operator.applyAsLong((Long) left, (Long) right))
            : null;
  }
}
