package dev.lockstep.dialect.internal.syntax;

import dev.lockstep.rel.internal.Plans;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.logical.LogicalJoin;
import org.apache.calcite.rel.logical.LogicalSort;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlOperatorBinding;
import org.apache.calcite.sql.SqlUnnestOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;

/**
 * UNNEST of several arrays, which pairs their elements by position and pads the shorter ones with
 * NULL. Calcite's own would combine every element with every other.
 */
public final class PairedArrays extends SqlUnnestOperator {
  public PairedArrays(boolean withOrdinality) {
    super(withOrdinality);
  }

  @Override
  public RelDataType inferReturnType(SqlOperatorBinding binding) {
    RelDataTypeFactory.Builder row = binding.getTypeFactory().builder();
    List<RelDataTypeField> fields = super.inferReturnType(binding).getFieldList();
    for (RelDataTypeField field : fields) {
      row.add(field).nullable(!withOrdinality || field.getIndex() < fields.size() - 1);
    }
    return row.build();
  }

  /** Pairs the rows of arrays, whose last column is the position, as the result's is. */
  public static RelNode pair(List<RelNode> arrays) {
    RelNode paired = arrays.get(0);
    RexBuilder builder = paired.getCluster().getRexBuilder();
    for (RelNode array : arrays.subList(1, arrays.size())) {
      int width = paired.getRowType().getFieldCount();
      int last = array.getRowType().getFieldCount() - 1;
      RexNode samePosition =
          builder.makeCall(
              SqlStdOperatorTable.EQUALS,
              builder.makeInputRef(paired, width - 1),
              builder.makeInputRef(builder.makeInputRef(array, last).getType(), width + last));
      RelNode joined =
          LogicalJoin.create(paired, array, List.of(), samePosition, Set.of(), JoinRelType.FULL);
      List<RexNode> columns = Plans.columns(joined);
      List<RexNode> positions = new ArrayList<>();
      positions.add(columns.remove(width + last));
      positions.add(columns.remove(width - 1));
      columns.add(builder.makeCall(SqlStdOperatorTable.COALESCE, positions));
      paired = Plans.project(joined, columns);
    }
    return LogicalSort.create(
        paired, RelCollations.of(paired.getRowType().getFieldCount() - 1), null, null);
  }
}
