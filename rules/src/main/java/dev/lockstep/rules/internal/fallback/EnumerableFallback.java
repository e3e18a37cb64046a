package dev.lockstep.rules.internal.fallback;

import com.google.common.base.Suppliers;
import dev.lockstep.engine.internal.Operator;
import dev.lockstep.rel.internal.type.RuntimeValues;
import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import dev.lockstep.rules.internal.base.Nodes;
import dev.lockstep.rules.internal.enumerable.EnumerableOperator;
import dev.lockstep.rules.internal.enumerable.EnumerableProgram;
import dev.lockstep.rules.internal.enumerable.InputRows;
import dev.lockstep.rules.internal.enumerable.RowForm;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.apache.calcite.plan.Convention;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.plan.RelTraitSet;
import org.apache.calcite.rel.AbstractRelNode;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelVisitor;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.Collect;
import org.apache.calcite.rel.core.Sample;
import org.apache.calcite.rel.core.TableFunctionScan;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.rel.core.Uncollect;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;

/**
 * Runs one node that has no columnar form in Calcite's Enumerable convention, between columnar
 * inputs and a columnar consumer. Other adapters' tables come in this way.
 */
final class EnumerableFallback extends AbstractRelNode implements ColumnarRel {
  private final RelNode node;
  private final List<RelNode> inputs;
  private final Supplier<EnumerableProgram> program;

  private EnumerableFallback(RelNode node, List<RelNode> inputs) {
    super(node.getCluster(), ColumnarConvention.traits(node));
    this.node = node;
    this.rowType = node.getRowType();
    this.inputs = new ArrayList<>(inputs);
    this.program = Suppliers.memoize(() -> new EnumerableProgram(node, subject()));
  }

  /** Wraps a logical node, whose inputs will be columnar, or the whole plan of another adapter. */
  static RelNode of(RelNode node) {
    if (isForeign(node)) {
      return new EnumerableFallback(unwrapped(node), List.of());
    }
    List<RelNode> standIns = new ArrayList<>();
    for (RelNode input : node.getInputs()) {
      standIns.add(new InputRows(node.getCluster(), input.getRowType(), standIns.size()));
    }
    RelNode detached = standIns.isEmpty() ? node : node.copy(node.getTraitSet(), standIns);
    return new EnumerableFallback(detached, node.getInputs());
  }

  private static RelNode unwrapped(RelNode node) {
    return Nodes.mapInputs(node.stripped(), EnumerableFallback::unwrapped);
  }

  @Override
  public RelNode copy(RelTraitSet traits, List<RelNode> newInputs) {
    return new EnumerableFallback(node, newInputs);
  }

  @Override
  public void replaceInput(int ordinal, RelNode input) {
    inputs.set(ordinal, input);
    recomputeDigest();
  }

  @Override
  public void childrenAccept(RelVisitor visitor) {
    for (int i = 0; i < inputs.size(); i++) {
      visitor.visit(inputs.get(i), i, this);
    }
  }

  @Override
  public RelNode accept(RexShuttle shuttle) {
    RelNode visited = node.accept(shuttle);
    return visited == node ? this : new EnumerableFallback(visited, inputs);
  }

  /** Returns whether a node is in the convention of another adapter. */
  static boolean isForeign(RelNode node) {
    return node.getConvention() != Convention.NONE && !(node instanceof ColumnarRel);
  }

  private String subject() {
    if (node instanceof TableScan scan) {
      return "the table " + String.join(".", scan.getTable().getQualifiedName());
    }
    if (node instanceof TableFunctionScan scan && scan.getCall() instanceof RexCall call) {
      return call.getOperator().getName();
    }
    if (node instanceof Sample) {
      return "TABLESAMPLE";
    }
    return node instanceof Uncollect ? "UNNEST" : node.getRelTypeName();
  }

  @Override
  public List<RelNode> getInputs() {
    return List.copyOf(inputs);
  }

  @Override
  public Operator implement(Implementor implementor) {
    List<RexDynamicParam> parameters = new ArrayList<>();
    node.accept(
        new RexShuttle() {
          @Override
          public RexNode visitDynamicParam(RexDynamicParam parameter) {
            parameters.add(parameter);
            return parameter;
          }
        });
    RuntimeValues values = onlyMovesTimes() ? RuntimeValues.NESTED : RuntimeValues.WALL_CLOCK;
    List<EnumerableOperator.Input> sources = new ArrayList<>();
    for (RelNode input : inputs) {
      RowForm form = new RowForm(fieldTypes(input), values, implementor.zone());
      sources.add(new EnumerableOperator.Input(implementor.input(input), form));
    }
    return new EnumerableOperator(
        program.get(),
        implementor.host().rootSchema(),
        sources,
        !(node instanceof Uncollect),
        parameters,
        new RowForm(fieldTypes(node), values, implementor.zone()));
  }

  private static List<RelDataType> fieldTypes(RelNode rows) {
    return RelOptUtil.getFieldTypeList(rows.getRowType());
  }

  /** If so, timestamps can pass through as ticks, with all their digits. */
  private boolean onlyMovesTimes() {
    return node instanceof Uncollect
        || node instanceof Collect
        || WindowTableFunctions.isWindowFunction(node);
  }

  @Override
  public RelWriter explainTerms(RelWriter writer) {
    inputs.forEach(input -> writer.input("input", input));
    return writer.item("runs", subject()).item("node", node.getId());
  }

  @Override
  public void describe(RelWriter writer) {
    writer.item("runs", subject());
  }
}
