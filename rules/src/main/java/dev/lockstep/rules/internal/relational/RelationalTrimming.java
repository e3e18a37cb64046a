package dev.lockstep.rules.internal.relational;

import dev.lockstep.rel.LogicalLimitFromEnd;
import dev.lockstep.rules.internal.base.ColumnTrimmer;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.base.Trimmed;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalFilter;
import org.apache.calcite.rel.logical.LogicalProject;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.logical.LogicalUnion;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.util.ImmutableBitSet;
import org.jspecify.annotations.Nullable;

/** Removes unused columns from the standard logical nodes. */
public final class RelationalTrimming {
  public static final List<ColumnTrimmer.Trimming<?>> ALL =
      List.of(
          new ColumnTrimmer.Trimming<>(LogicalProject.class, RelationalTrimming::project),
          new ColumnTrimmer.Trimming<>(LogicalFilter.class, RelationalTrimming::filter),
          new ColumnTrimmer.Trimming<>(LogicalAggregate.class, RelationalTrimming::aggregate),
          new ColumnTrimmer.Trimming<>(LogicalSort.class, RelationalTrimming::sort),
          new ColumnTrimmer.Trimming<>(LogicalUnion.class, RelationalTrimming::union),
          new ColumnTrimmer.Trimming<>(LogicalLimitFromEnd.class, RelationalTrimming::limit),
          new ColumnTrimmer.Trimming<>(TableScan.class, RelationalTrimming::scan));

  private RelationalTrimming() {}

  private static Trimmed scan(TableScan scan, ImmutableBitSet needed, ColumnTrimmer unused) {
    return new Trimmed(Nodes.select(scan, needed.asList()), needed);
  }

  private static Trimmed limit(
      LogicalLimitFromEnd limit, ImmutableBitSet needed, ColumnTrimmer inputs) {
    return new Trimmed(
        Nodes.mapInputs(limit, input -> inputs.trimExactly(input, needed).node()), needed);
  }

  private static Trimmed project(
      LogicalProject project, ImmutableBitSet needed, ColumnTrimmer inputs) {
    List<RexNode> expressions = needed.asList().stream().map(project.getProjects()::get).toList();
    List<String> names =
        needed.asList().stream().map(project.getRowType().getFieldNames()::get).toList();
    Trimmed input = inputs.trim(project.getInput(), RelOptUtil.InputFinder.bits(expressions, null));
    List<RexNode> moved = expressions.stream().map(input::rewrite).toList();
    return new Trimmed(
        LogicalProject.create(input.node(), List.of(), moved, names, Set.of()), needed);
  }

  private static Trimmed filter(
      LogicalFilter filter, ImmutableBitSet needed, ColumnTrimmer inputs) {
    ImmutableBitSet read = RelOptUtil.InputFinder.bits(filter.getCondition());
    Trimmed input = inputs.trim(filter.getInput(), needed.union(read));
    return new Trimmed(
        LogicalFilter.create(input.node(), input.rewrite(filter.getCondition())), input.kept());
  }

  private static @Nullable Trimmed aggregate(
      LogicalAggregate aggregate, ImmutableBitSet needed, ColumnTrimmer inputs) {
    if (!GroupingSets.isPlain(aggregate)) {
      return null;
    }
    int keys = aggregate.getGroupCount();
    ImmutableBitSet kept = needed.union(ImmutableBitSet.range(keys));
    ImmutableBitSet.Builder read = aggregate.getGroupSet().rebuild();
    List<AggregateCall> calls = new ArrayList<>();
    for (int column = kept.nextSetBit(keys); column >= 0; column = kept.nextSetBit(column + 1)) {
      AggregateCall call = aggregate.getAggCallList().get(column - keys);
      calls.add(call);
      read.addAll(call.getArgList()).addAll(call.collation.getKeys());
      if (call.hasFilter()) {
        read.set(call.filterArg);
      }
      if (call.distinctKeys != null) {
        read.addAll(call.distinctKeys);
      }
    }
    Trimmed input = inputs.trimExactly(aggregate.getInput(), read.build());
    calls.replaceAll(
        call ->
            call.withArgList(call.getArgList().stream().map(input::column).toList())
                .withFilter(input.column(call.filterArg))
                .withDistinctKeys(
                    call.distinctKeys == null ? null : moved(call.distinctKeys, input))
                .withCollation(moved(call.collation, input)));
    return new Trimmed(
        LogicalAggregate.create(
            input.node(), List.of(), moved(aggregate.getGroupSet(), input), null, calls),
        kept);
  }

  private static Trimmed sort(LogicalSort sort, ImmutableBitSet needed, ColumnTrimmer inputs) {
    ImmutableBitSet read = needed.union(ImmutableBitSet.of(sort.collation.getKeys()));
    Trimmed input = inputs.trimExactly(sort.getInput(), read);
    return new Trimmed(
        LogicalSort.create(input.node(), moved(sort.collation, input), sort.offset, sort.fetch),
        read);
  }

  /** In UNION ALL, no column decides which rows there are. */
  private static @Nullable Trimmed union(
      LogicalUnion union, ImmutableBitSet needed, ColumnTrimmer inputs) {
    if (!union.all) {
      return null;
    }
    RelNode trimmed = Nodes.mapInputs(union, input -> inputs.trimExactly(input, needed).node());
    return new Trimmed(trimmed, needed);
  }

  private static ImmutableBitSet moved(ImmutableBitSet columns, Trimmed input) {
    return ImmutableBitSet.of(columns.asList().stream().map(input::column).toList());
  }

  private static RelCollation moved(RelCollation collation, Trimmed input) {
    return RelCollations.of(
        collation.getFieldCollations().stream()
            .map(field -> field.withFieldIndex(input.column(field.getFieldIndex())))
            .toList());
  }
}
