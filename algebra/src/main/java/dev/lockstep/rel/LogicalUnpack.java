package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.util.Util;

/**
 * Repeats each row for each of the rows that an aggregate such as TOP has packed into one of its
 * columns. Its output is the input's columns and then those of the packed rows.
 */
public final class LogicalUnpack extends SeriesRel {
  private final int column;
  private final List<RelDataType> packedTypes;

  private LogicalUnpack(RelNode input, int column, List<RelDataType> packedTypes) {
    super(input);
    this.column = column;
    this.packedTypes = List.copyOf(packedTypes);
  }

  /** Reads the node from JSON. */
  public LogicalUnpack(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integer(input, "column", -1),
        RelOptUtil.getFieldTypeList(input.getRowType("packed")));
  }

  /** Creates the node, given the column that holds packed rows and the types of their columns. */
  public static LogicalUnpack create(RelNode input, int column, List<RelDataType> packedTypes) {
    return new LogicalUnpack(input, column, packedTypes);
  }

  public int column() {
    return column;
  }

  public List<RelDataType> packedTypes() {
    return packedTypes;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalUnpack(newInput, column, packedTypes);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = getCluster().getTypeFactory().builder();
    row.addAll(input.getRowType().getFieldList());
    packedTypes.forEach(type -> row.add("$unpacked", type));
    return row.uniquify().build();
  }

  @Override
  RelWriter describe(RelWriter writer) {
    List<String> names = Util.last(getRowType().getFieldNames(), packedTypes.size());
    return writer
        .item("column", column)
        .item("packed", getCluster().getTypeFactory().createStructType(packedTypes, names));
  }
}
