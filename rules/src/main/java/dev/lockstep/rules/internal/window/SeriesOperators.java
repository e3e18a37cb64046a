package dev.lockstep.rules.internal.window;

import dev.lockstep.engine.internal.Expression;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.aggregate.Aggregation;
import dev.lockstep.engine.internal.join.TimeOffsetsOperator;
import dev.lockstep.engine.internal.relational.LimitFromEndOperator;
import dev.lockstep.engine.internal.time.Span;
import dev.lockstep.engine.internal.window.DefaultRowOperator;
import dev.lockstep.engine.internal.window.Fill;
import dev.lockstep.engine.internal.window.FillOperator;
import dev.lockstep.engine.internal.window.Intervals;
import dev.lockstep.engine.internal.window.PartitionLimitOperator;
import dev.lockstep.engine.internal.window.RowFunctionOperator;
import dev.lockstep.engine.internal.window.UnpackOperator;
import dev.lockstep.engine.internal.window.WindowOperator;
import dev.lockstep.engine.internal.window.Windowing;
import dev.lockstep.rel.LogicalDefaultRow;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rel.LogicalPartitionLimit;
import dev.lockstep.rel.LogicalRowFunctions;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.LogicalTimeOffsets;
import dev.lockstep.rel.LogicalTimeWindow;
import dev.lockstep.rel.LogicalUnpack;
import dev.lockstep.rel.SeriesRel;
import dev.lockstep.rel.WindowClause;
import dev.lockstep.rel.internal.function.FunctionCatalog;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.aggregate.Aggregations;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Orders;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rex.RexNode;
import org.jspecify.annotations.Nullable;

/** Builds the engine's operator for a {@link SeriesRel} over a given columnar input. */
record SeriesOperators(Implementor implementor, RelNode input) {

  Operator of(SeriesRel node) {
    if (node instanceof LogicalRowPattern pattern) {
      return RowPatterns.implement(pattern.parts(), input, implementor);
    }
    Operator rows = implementor.input(input);
    if (node instanceof LogicalTimeWindow window) {
      return new WindowOperator(
          rows, window.keys(), window.timeColumn(), windowing(window), aggregations(window));
    }
    if (node instanceof LogicalTimeOffsets offsets) {
      return new TimeOffsetsOperator(rows, offsets.timeColumn(), offsets.offsets());
    }
    if (node instanceof LogicalLimitFromEnd limit) {
      return new LimitFromEndOperator(rows, limit.start(), limit.dropped());
    }
    if (node instanceof LogicalFill fill) {
      return fill(fill, rows);
    }
    if (node instanceof LogicalRowFunctions functions) {
      return new RowFunctionOperator(
          rows,
          functions.keys(),
          functions.keys().size() == 1 && isClustered(functions.keys().get(0)),
          functions.calls().stream()
              .map(
                  call ->
                      new RowFunctionOperator.Call(
                          FunctionCatalog.rowByRow(call, input.getRowType()), call.getArgList()))
              .toList());
    }
    if (node instanceof LogicalUnpack unpack) {
      return new UnpackOperator(
          rows, unpack.column(), unpack.packedTypes().stream().map(Types::of).toList());
    }
    if (node instanceof LogicalDefaultRow defaults) {
      return new DefaultRowOperator(
          rows, defaults.row().stream().map(implementor::expression).toList());
    }
    LogicalPartitionLimit limit = (LogicalPartitionLimit) node;
    List<Expression> counts = limit.counts().stream().map(implementor::expression).toList();
    return new PartitionLimitOperator(
        rows,
        limit.keys(),
        new PartitionLimitOperator.Slice(counts.get(0), counts.get(1)),
        new PartitionLimitOperator.Slice(counts.get(2), counts.get(3)));
  }

  private boolean isClustered(int key) {
    return Orders.ascends(input, key) && Nodes.isNeverNull(input, key);
  }

  private List<Aggregation> aggregations(LogicalTimeWindow window) {
    return window.calls().stream()
        .map(call -> Aggregations.inAnyOrder(call, input, window.timeColumn(), implementor.zone()))
        .toList();
  }

  private Windowing windowing(LogicalTimeWindow window) {
    WindowClause clause = window.clause();
    if (clause instanceof WindowClause.Interval interval) {
      return new Windowing.ByTime(intervals(interval, window.timeColumn(), window.origin()));
    }
    if (clause instanceof WindowClause.Count count) {
      return new Windowing.ByCount(count.size(), count.step());
    }
    if (clause instanceof WindowClause.Session session) {
      return new Windowing.BySession(session.gap());
    }
    List<Integer> triggers = window.triggers();
    return clause instanceof WindowClause.Event event
        ? new Windowing.ByEvent(
            triggers.get(0), triggers.get(1), streak(event.opening()), streak(event.closing()))
        : new Windowing.ByState(
            triggers, Windowing.Extension.numbered(((WindowClause.State) clause).extend()));
  }

  private static Windowing.Streak streak(WindowClause.Streak streak) {
    return new Windowing.Streak(streak.rows(), streak.ticks(), streak.either());
  }

  private Intervals intervals(WindowClause.Interval interval, int time, @Nullable RexNode origin) {
    return new Intervals(
        Span.of(interval.size()),
        Span.of(interval.step()),
        Span.of(interval.offset()),
        Types.ofFields(input.getRowType()).get(time).precision(),
        Objects.requireNonNullElse(interval.zone(), ZoneOffset.UTC),
        expression(origin),
        interval.startsAtFirstRow());
  }

  private Operator fill(LogicalFill fill, Operator rows) {
    return new FillOperator(
        rows,
        fill.keyCount(),
        intervals(fill.intervals(), fill.keyCount(), fill.range().origin()),
        expression(fill.range().first()),
        expression(fill.range().last()),
        fill.columns().stream()
            .map(
                column ->
                    new Fill(
                        Fill.Method.valueOf(column.method().name()),
                        expression(column.value()),
                        column.reach() == null ? null : Span.of(column.reach())))
            .toList(),
        fill.options().stream()
            .map(option -> FillOperator.Option.valueOf(option.name()))
            .collect(Collectors.toUnmodifiableSet()),
        implementor.zone());
  }

  private @Nullable Expression expression(@Nullable RexNode expression) {
    return expression == null ? null : implementor.expression(expression);
  }
}
