package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;

/**
 * Repeats each row for each of the rows that an aggregate such as TOP has packed into one of its
 * columns. Its output is the input's columns and then those of the packed rows.
 */
public final class LogicalUnpack extends SeriesRel {
  private final int column;
  private final List<RelDataType> packedTypes;

  public LogicalUnpack(RelNode input, int column, List<RelDataType> packedTypes) {
    super(input);
    this.column = column;
    this.packedTypes = List.copyOf(packedTypes);
  }

  public int column() {
    return column;
  }

  public List<RelDataType> packedTypes() {
    return packedTypes;
  }

  @Override
  public SeriesRel withInput(RelNode newInput) {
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
  public RelWriter describe(RelWriter writer) {
    return writer.item("column", column);
  }
}
