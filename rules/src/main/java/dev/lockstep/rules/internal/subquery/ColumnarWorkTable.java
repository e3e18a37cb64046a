package dev.lockstep.rules.internal.subquery;

import dev.lockstep.engine.internal.Operator;
import dev.lockstep.engine.internal.relational.RecursionOperator;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.base.ColumnarConvention;
import dev.lockstep.rules.internal.base.ColumnarRel;
import dev.lockstep.rules.internal.base.Implementor;
import java.util.List;
import org.apache.calcite.plan.RelOptTable;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.TableScan;
import org.apache.calcite.schema.TransientTable;
import org.jspecify.annotations.Nullable;

/** A recursive query's reference to itself, which reads the rows of the round before. */
final class ColumnarWorkTable extends TableScan implements ColumnarRel {
  private ColumnarWorkTable(TableScan scan) {
    super(scan.getCluster(), ColumnarConvention.traits(scan), List.of(), scan.getTable());
  }

  static @Nullable RelNode of(TableScan scan) {
    return isWorkTable(scan) && !(scan instanceof ColumnarRel) ? new ColumnarWorkTable(scan) : null;
  }

  static boolean isWorkTable(RelNode node) {
    return node instanceof TableScan scan && scan.getTable().unwrap(TransientTable.class) != null;
  }

  static String nameOf(RelOptTable table) {
    return String.join(".", table.getQualifiedName());
  }

  @Override
  public Operator implement(Implementor implementor) {
    return new RecursionOperator.WorkTable(Types.ofFields(getRowType()), nameOf(table));
  }
}
