package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/**
 * Repeats each row once for every offset, in any order, and adds two columns: the offset, and the
 * row's time moved by it. It is the driver of a HORIZON JOIN.
 */
public final class LogicalTimeOffsets extends SeriesRel {
  private final int timeColumn;
  private final List<Long> offsets;

  private LogicalTimeOffsets(RelNode input, int timeColumn, List<Long> offsets) {
    super(input);
    this.timeColumn = timeColumn;
    this.offsets = List.copyOf(offsets);
  }

  /** Reads the node from JSON. */
  public LogicalTimeOffsets(RelInput input) {
    this(
        input.getInput(),
        NodeTerms.integer(input, "time", -1),
        NodeTerms.list(input, "offsets", Number.class).stream().map(Number::longValue).toList());
  }

  /** Takes offsets that do not descend, in the ticks of the time column. */
  public static LogicalTimeOffsets create(RelNode input, int timeColumn, List<Long> offsets) {
    return new LogicalTimeOffsets(input, timeColumn, offsets);
  }

  @Override
  public int timeColumn() {
    return timeColumn;
  }

  public List<Long> offsets() {
    return offsets;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalTimeOffsets(newInput, timeColumn, offsets);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    return metadata.getRowCount(input) * offsets.size();
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory types = getCluster().getTypeFactory();
    RelDataType time = input.getRowType().getFieldList().get(timeColumn).getType();
    RelDataType added =
        types.builder().add("offset", SqlTypeName.BIGINT).add("timestamp", time).build();
    return SqlValidatorUtil.createJoinType(types, input.getRowType(), added, null, List.of());
  }

  @Override
  RelWriter describe(RelWriter writer) {
    return writer.item("time", timeColumn).item("offsets", offsets);
  }
}
