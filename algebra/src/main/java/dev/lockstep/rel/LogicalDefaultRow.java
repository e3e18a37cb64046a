package dev.lockstep.rel;

import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rex.RexNode;

/** Passes on its input, or one row of constants if the input has no rows. */
public final class LogicalDefaultRow extends SeriesRel {
  private final List<RexNode> row;

  private LogicalDefaultRow(RelNode input, List<RexNode> row) {
    super(input);
    this.row = List.copyOf(row);
  }

  /** Reads the node from JSON. */
  public LogicalDefaultRow(RelInput input) {
    this(input.getInput(), NodeTerms.expressions(input, "row"));
  }

  /** Creates the node, given a constant for each column. */
  public static LogicalDefaultRow create(RelNode input, List<RexNode> row) {
    return new LogicalDefaultRow(input, row);
  }

  public List<RexNode> row() {
    return row;
  }

  @Override
  int inputColumn(int column) {
    return -1;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalDefaultRow(newInput, row);
  }

  @Override
  RelWriter describe(RelWriter writer) {
    return writer.item("row", row);
  }
}
