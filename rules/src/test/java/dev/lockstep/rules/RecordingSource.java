package dev.lockstep.rules;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.util.ArrayList;
import java.util.List;

/** A table in time order, that remembers what it was asked for. */
final class RecordingSource implements Source {
  private final List<Column> columns;
  private final Batch rows;
  final List<ScanRequest> requests = new ArrayList<>();

  /** Takes rows of a time in microseconds, a symbol and two numbers, which get the given names. */
  RecordingSource(String first, String second, Object[]... values) {
    this.columns =
        List.of(
            new Column("ts", Type.timestamp(6)),
            new Column("sym", Type.TEXT),
            new Column(first, Type.BIGINT),
            new Column(second, Type.BIGINT));
    BatchBuilder builder =
        new BatchBuilder(columns.stream().map(Column::type).toList(), values.length);
    for (Object[] row : values) {
      for (int column = 0; column < row.length; column++) {
        builder
            .column(column)
            .add(row[column] instanceof Number number ? (Object) number.longValue() : row[column]);
      }
      builder.endRow();
    }
    this.rows = builder.build();
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public int timeColumn() {
    return 0;
  }

  @Override
  public boolean isOrdered() {
    return true;
  }

  @Override
  public long rowCount() {
    return rows.size();
  }

  @Override
  public BatchReader read(ScanRequest request) {
    requests.add(request);
    return BatchReader.of(List.of(rows.select(request.columns())));
  }
}
