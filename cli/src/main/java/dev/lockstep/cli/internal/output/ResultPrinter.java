package dev.lockstep.cli.internal.output;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.jdbc.internal.driver.JdbcType;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints one result, a row at a time. */
public interface ResultPrinter {
  void write(Batch batch, int row);

  /** Is called after the last row, unless the query failed. */
  void finish();

  /** A result's columns, and how their values read as text. */
  record Columns(List<Column> list, ZoneId zone) {
    int size() {
      return list.size();
    }

    String label(int column) {
      return list.get(column).name();
    }

    boolean isNumber(int column) {
      return JdbcType.of(list.get(column).type()).isNumber();
    }

    @Nullable String text(Batch batch, int row, int column) {
      Object value = batch.column(column).get(row);
      return value == null ? null : Values.format(value, list.get(column).type(), zone);
    }
  }
}
