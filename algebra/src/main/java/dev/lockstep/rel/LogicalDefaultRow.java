package dev.lockstep.rel;

import java.util.List;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** Passes on its input, or one row of constants if the input has no rows. */
public final class LogicalDefaultRow extends SeriesRel {
  private final List<RexNode> row;

  public LogicalDefaultRow(RelNode input, List<RexNode> row) {
    super(input);
    this.row = List.copyOf(row);
  }

  public List<RexNode> row() {
    return row;
  }

  @Override
  public SeriesRel withInput(RelNode newInput) {
    return new LogicalDefaultRow(newInput, row);
  }

  @Override
  public RelWriter describe(RelWriter writer) {
    return writer.item("row", row);
  }
}
