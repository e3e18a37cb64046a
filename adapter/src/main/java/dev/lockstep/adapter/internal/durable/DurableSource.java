package dev.lockstep.adapter.internal.durable;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.adapter.internal.scan.OperatorScanRequest;
import dev.lockstep.adapter.internal.scan.PiecewiseSource;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.rel.internal.table.TimeKind;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rows of a durable table as of one commit. */
public final class DurableSource implements PiecewiseSource {
  private final DurableTable table;
  private final List<FileStamp> parts;

  /** Null if the user has deleted every file. */
  private final @Nullable PiecewiseSource rows;

  DurableSource(DurableTable table, List<FileStamp> parts) {
    this.table = table;
    this.parts = parts;
    this.rows = parts.isEmpty() ? null : (PiecewiseSource) table.open(parts);
  }

  @Override
  public List<Column> columns() {
    return table.columns();
  }

  @Override
  public int timeColumn() {
    return table.definition().timeColumn();
  }

  public TimeKind timeKind(int column) {
    return table.definition().fields().get(column).rules().timeKind();
  }

  @Override
  public boolean isOrdered() {
    return rows != null && rows.isOrdered();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    return rows == null ? Readers.EMPTY : rows.read(request);
  }

  @Override
  public long[] cuts(int count) {
    return rows != null && isOrdered() ? rows.cuts(count) : new long[0];
  }

  @Override
  public int pieces(boolean anyOrder) {
    return rows == null ? 0 : rows.pieces(anyOrder);
  }

  @Override
  public List<Batch> summarize(OperatorScanRequest request) {
    return rows == null ? List.of() : rows.summarize(request);
  }

  @Override
  public long rowCount() {
    return rows == null ? 0 : rows.rowCount();
  }

  @Override
  public boolean isCurrent() {
    try {
      return table.isCurrent() && table.folder().snapshot().equals(parts);
    } catch (LockstepException e) {
      // Opening the table again says what became of it.
      return false;
    }
  }
}
