package dev.lockstep.jdbc.internal.host;

import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;

/**
 * A Lockstep query in a host's plan. The host's rules cannot look inside it, and so cannot move a
 * filter to where it would change which rows a time join picks.
 */
public abstract class QueryNode extends AbstractRelNode {
  final HostQuery query;
  private final List<RelNode> inputs;

  QueryNode(
      RelOptCluster cluster,
      RelTraitSet traits,
      List<RelNode> inputs,
      HostQuery query,
      RelDataType rowType) {
    super(cluster, traits);
    this.inputs = new ArrayList<>(inputs);
    this.query = query;
    this.rowType = rowType;
  }

  @Override
  public List<RelNode> getInputs() {
    return List.copyOf(inputs);
  }

  @Override
  public void replaceInput(int ordinal, RelNode input) {
    inputs.set(ordinal, input);
    recomputeDigest();
  }

  @Override
  public void register(RelOptPlanner planner) {
    planner.addRule(EnumerableQuery.RULE);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return QueryMetadata.rowCount(query);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    for (int i = 0; i < inputs.size(); i++) {
      writer.input(query.inputs().get(i).name(), inputs.get(i));
    }
    return writer.item("sql", query);
  }
}
