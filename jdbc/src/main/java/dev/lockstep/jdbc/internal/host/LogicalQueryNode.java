package dev.lockstep.jdbc.internal.host;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.sql2rel.RelStructuredTypeFlattener;

/** A {@link QueryNode} before the host has chosen how to run it. */
public final class LogicalQueryNode extends QueryNode
    implements RelStructuredTypeFlattener.SelfFlatteningRel {
  LogicalQueryNode(RelOptCluster cluster, List<RelNode> inputs, HostQuery query) {
    this(cluster, inputs, query, query.rowType(cluster.getTypeFactory()));
  }

  LogicalQueryNode(
      RelOptCluster cluster, List<RelNode> inputs, HostQuery query, RelDataType rowType) {
    super(cluster, cluster.traitSetOf(Convention.NONE), inputs, query, rowType);
  }

  /** Returns a query whose tables, with the given names, are some of the host's nodes. */
  public static RelNode over(
      List<RelNode> inputs, List<String> names, String sql, RelOptCluster cluster) {
    List<HostInput> tables = new ArrayList<>();
    for (RelNode input : inputs) {
      tables.add(HostInput.of(names.get(tables.size()), input.getRowType().getFieldNames(), input));
    }
    List<RelNode> streamed =
        IntStream.range(0, inputs.size())
            .filter(i -> tables.get(i).table() == null)
            .mapToObj(inputs::get)
            .toList();
    return new LogicalQueryNode(cluster, streamed, HostQuery.over(tables, sql));
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> inputs) {
    return new LogicalQueryNode(getCluster(), inputs, query, getRowType());
  }

  @Override
  public void flattenRel(RelStructuredTypeFlattener flattener) {
    flattener.rewriteGeneric(this);
  }

  @Override
  public String getRelTypeName() {
    return "LogicalLockstepQuery";
  }
}
