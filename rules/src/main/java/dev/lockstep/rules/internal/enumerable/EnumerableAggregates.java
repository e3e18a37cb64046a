package dev.lockstep.rules.internal.enumerable;

import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.aggregate.AggregateFunction;
import dev.lockstep.rel.internal.cluster.Clusters;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rel.internal.type.Types;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.apache.calcite.linq4j.Enumerator;
import org.apache.calcite.plan.Contexts;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.validate.SqlUserDefinedAggFunction;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Aggregate functions that the engine lacks. Calcite computes such a function for one group at a
 * time, so it works beside the engine's own, and in every kind of window.
 */
public final class EnumerableAggregates {
  private EnumerableAggregates() {}

  /** Returns the bare function of a call, without its DISTINCT, FILTER and order. */
  public static AggregateFunction of(AggregateCall call, RelNode input, ZoneId zone) {
    String name = call.getAggregation().getName();
    if (call.distinctKeys != null) {
      throw new LockstepException(
          Code.UNSUPPORTED,
          name + " cannot take WITHIN DISTINCT; use SELECT DISTINCT in a subquery");
    }
    List<RelDataType> types =
        call.getArgList().stream()
            .map(RelOptUtil.getFieldTypeList(input.getRowType())::get)
            .toList();
    ImmutableBitSet arguments = ImmutableBitSet.range(types.size());
    RelDataType rowType =
        input
            .getCluster()
            .getTypeFactory()
            .createStructType(types, arguments.asList().stream().map(i -> "$" + i).toList());
    // A host's planner has Lockstep's rules, and would hand the aggregate back.
    RelOptCluster cluster = Clusters.create(Contexts.empty(), input.getCluster().getTypeFactory());
    RelNode rows = new InputRows(cluster, rowType, 0);
    AggregateCall bare =
        AggregateCall.create(
            call.getParserPosition(),
            call.getAggregation(),
            false,
            false,
            call.ignoreNulls(),
            call.rexList,
            arguments.asList(),
            -1,
            null,
            RelCollations.EMPTY,
            true,
            rows,
            null,
            null);
    EnumerableProgram program =
        new EnumerableProgram(
            LogicalAggregate.create(rows, List.of(), ImmutableBitSet.of(), null, List.of(bare)),
            name);
    // Calcite's own functions only compare and collect timestamps, which works as well on ticks.
    boolean readsTimes =
        call.getAggregation() instanceof SqlUserDefinedAggFunction
            || call.getAggregation().getKind() == SqlKind.JSON_ARRAYAGG
            || call.getAggregation().getKind() == SqlKind.JSON_OBJECTAGG;
    RowForm form =
        new RowForm(types, readsTimes ? RuntimeValues.WALL_CLOCK : RuntimeValues.NESTED, zone);
    return AggregateFunction.buffered(
        Types.of(call.getType()),
        Types.ofFields(rowType),
        group ->
            program.guarded(
                () -> {
                  Object source = form.enumerable(() -> BatchReader.of(List.of(group)));
                  try (Enumerator<?> result =
                      program.run(null, Map.of(InputRows.variable(0), source))) {
                    result.moveNext();
                    return form.values().fromCalcite(result.current(), call.getType(), zone);
                  }
                }));
  }
}
