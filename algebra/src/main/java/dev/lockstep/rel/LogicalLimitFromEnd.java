package dev.lockstep.rel;

import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;

/** A LIMIT with a bound that counts from the end of its input. */
public final class LogicalLimitFromEnd extends SeriesRel {
  private final long start;
  private final long dropped;

  private LogicalLimitFromEnd(RelNode input, long start, long dropped) {
    super(input);
    this.start = start;
    this.dropped = dropped;
  }

  /** Reads the node from JSON. */
  public LogicalLimitFromEnd(RelInput input) {
    this(
        input.getInput(),
        input.getBigDecimal("start").longValue(),
        input.getBigDecimal("dropped").longValue());
  }

  /**
   * Creates a limit.
   *
   * @param start how many rows to skip or, if negative, how many of the last rows to start with
   * @param dropped how many of the last rows to leave out
   */
  public static LogicalLimitFromEnd create(RelNode input, long start, long dropped) {
    return new LogicalLimitFromEnd(input, start, dropped);
  }

  public long start() {
    return start;
  }

  public long dropped() {
    return dropped;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalLimitFromEnd(newInput, start, dropped);
  }

  @Override
  public double estimateRowCount(RelMetadataQuery metadata) {
    double rows = metadata.getRowCount(input);
    return Math.max(1, (start < 0 ? Math.min(rows, (double) -start) : rows - start) - dropped);
  }

  @Override
  RelWriter describe(RelWriter writer) {
    return writer.item("start", start).item("dropped", dropped);
  }
}
