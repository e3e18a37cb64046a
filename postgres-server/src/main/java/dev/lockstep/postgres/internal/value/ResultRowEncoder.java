package dev.lockstep.postgres.internal.value;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;
import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;

/** Writes the rows of a result, each as one message. */
public interface ResultRowEncoder {
  void write(Batch batch, int row, MessageWriter out);

  /**
   * Returns an encoder whose rows are a count, and then each value after its length.
   *
   * @param type DataRow's or CopyData's: binary COPY has the same layout
   */
  static ResultRowEncoder counted(
      char type, List<ResultColumn> columns, ValueFormats formats, ZoneId zone) {
    formats.check(columns.size());
    ValueEncoder[] encoders = new ValueEncoder[columns.size()];
    Arrays.setAll(encoders, i -> columns.get(i).encoder(formats.isBinary(i), zone));
    return (batch, row, out) -> {
      out.begin(type);
      out.putShort(encoders.length);
      for (int i = 0; i < encoders.length; i++) {
        putValue(encoders[i], batch.column(i), row, out);
      }
      out.end();
    };
  }

  /** Writes a value after its length, which is -1 for NULL. */
  static void putValue(ValueEncoder encoder, Vector column, int row, ByteSink out) {
    if (column.isNull(row)) {
      out.putInt(-1);
    } else {
      int start = out.beginValue();
      encoder.write(column, row, out);
      out.endValue(start);
    }
  }
}
