package dev.lockstep.rules.internal.relational;

import dev.lockstep.rules.internal.base.Nodes;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalAggregate;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexLiteral;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.tools.RelBuilder;
import org.apache.calcite.util.ImmutableBitSet;

/**
 * Computes grouping sets in one pass over their input. Each row is repeated for each set, with NULL
 * for the keys that the set lacks, and the set's number is one more key.
 *
 * <p>The sets are the kept side of an outer join, so that one without keys has its row even if the
 * input has none. No function sees the padding.
 */
final class RepeatedRowSets {
  private final LogicalAggregate aggregate;
  private final RelBuilder builder;
  private final int width;

  /** The calls that are the same throughout a set. */
  private final List<AggregateCall> constants;

  private RepeatedRowSets(LogicalAggregate aggregate) {
    this.aggregate = aggregate;
    this.builder = Nodes.BUILDERS.create(aggregate.getCluster(), null);
    this.width = aggregate.getInput().getRowType().getFieldCount();
    this.constants = aggregate.getAggCallList().stream().filter(GroupingSets::isConstant).toList();
  }

  static RelNode expand(LogicalAggregate aggregate) {
    return new RepeatedRowSets(aggregate).expand();
  }

  private RelNode expand() {
    int isRow = width;
    int number = isRow + 1;
    int firstFlag = number + 1 + constants.size();
    int isTotal = firstFlag + aggregate.getGroupCount();
    builder.push(aggregate.getInput()).projectPlus(builder.literal(true));
    builder.push(sets()).join(JoinRelType.RIGHT, builder.literal(true));
    builder.filter(builder.or(builder.isNotNull(builder.field(isRow)), builder.field(isTotal)));

    List<RexNode> columns = new ArrayList<>(builder.fields().subList(0, firstFlag));
    for (int key : aggregate.getGroupSet()) {
      RexNode value = builder.field(key);
      RexNode absent = builder.getRexBuilder().makeNullLiteral(value.getType());
      RexNode isInSet = builder.field(columns.size());
      columns.add(builder.call(SqlStdOperatorTable.CASE, isInSet, value, absent));
    }
    List<AggregateCall> calls = new ArrayList<>();
    for (AggregateCall call : aggregate.getAggCallList()) {
      if (!GroupingSets.isConstant(call)) {
        calls.add(call.withFilter(columns.size()));
        RexNode counts = builder.field(call.hasFilter() ? call.filterArg : isRow);
        columns.add(builder.call(SqlStdOperatorTable.IS_TRUE, counts));
      }
    }
    RelNode rows = Nodes.project(builder.build(), columns);
    ImmutableBitSet keys = ImmutableBitSet.range(number, isTotal);
    calls.replaceAll(call -> GroupingSets.retyped(call, rows, keys));
    RelNode groups = LogicalAggregate.create(rows, List.of(), keys, null, calls);
    return Nodes.select(LogicalSort.create(groups, RelCollations.of(0), null, null), output());
  }

  /**
   * Returns a row for each set: its number, its constants, a flag for each key and one for none.
   */
  private RelNode sets() {
    List<ImmutableBitSet> sets = aggregate.getGroupSets();
    List<List<RexLiteral>> rows = new ArrayList<>();
    for (ImmutableBitSet set : sets) {
      List<RexLiteral> row = new ArrayList<>(List.of(builder.literal(rows.size())));
      int repetition = Collections.frequency(sets.subList(0, rows.size()), set);
      for (AggregateCall call : constants) {
        row.add(GroupingSets.constant(call, set, repetition, builder.getRexBuilder()));
      }
      aggregate.getGroupSet().forEach(key -> row.add(builder.literal(set.get(key))));
      row.add(builder.literal(set.isEmpty()));
      rows.add(row);
    }
    RelDataTypeFactory.Builder type = builder.getTypeFactory().builder();
    rows.get(0).forEach(value -> type.add("set" + type.getFieldCount(), value.getType()));
    return builder.values(rows, type.build()).build();
  }

  /** Returns where the aggregate's columns are among the number, constants, keys and results. */
  private List<Integer> output() {
    int nextConstant = 1;
    int next = 1 + constants.size();
    List<Integer> columns = new ArrayList<>();
    while (columns.size() < aggregate.getGroupCount()) {
      columns.add(next++);
    }
    for (AggregateCall call : aggregate.getAggCallList()) {
      columns.add(GroupingSets.isConstant(call) ? nextConstant++ : next++);
    }
    return columns;
  }
}
