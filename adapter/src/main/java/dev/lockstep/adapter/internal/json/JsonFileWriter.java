package dev.lockstep.adapter.internal.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.google.common.io.CountingOutputStream;
import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.ColumnNames;
import dev.lockstep.adapter.internal.text.RecordLimit;
import dev.lockstep.adapter.internal.text.TextOutput;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import java.io.IOException;
import java.io.OutputStream;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an object for each row, one a line. */
final class JsonFileWriter implements BatchWriter {
  private static final JsonFactory JSON = new JsonFactory().setRootValueSeparator(null);

  private final CountingOutputStream output;
  private final JsonGenerator json;
  private final List<Column> columns;
  private final List<SerializedString> names;
  private final boolean inArray;
  private final ZoneId zone;
  private boolean started;

  JsonFileWriter(OutputStream file, List<Column> columns, boolean inArray, ZoneId zone)
      throws IOException {
    this.output = new CountingOutputStream(file);
    this.json = JSON.createGenerator(output);
    this.columns = columns;
    this.names =
        ColumnNames.distinct(columns.stream().map(Column::name).toList()).stream()
            .map(SerializedString::new)
            .toList();
    this.inArray = inArray;
    this.zone = zone;
    json.writeRaw(inArray ? "[\n" : "");
  }

  @Override
  public void write(Batch batch) throws IOException {
    for (int row = 0; row < batch.size(); row++) {
      long start = output.getCount() + json.getOutputBuffered();
      json.writeRaw(inArray && started ? ",\n" : "");
      started = true;
      json.writeStartObject();
      for (int column = 0; column < columns.size(); column++) {
        json.writeFieldName(names.get(column));
        write(batch.column(column).get(row), columns.get(column).type());
      }
      json.writeEndObject();
      json.writeRaw(inArray ? "" : "\n");
      RecordLimit.checkWritten(output.getCount() + json.getOutputBuffered() - start);
    }
  }

  private void write(@Nullable Object value, Type type) throws IOException {
    if (value == null) {
      json.writeNull();
      return;
    }
    String text = TextOutput.format(value, type, zone);
    switch (type.kind()) {
      case BOOLEAN, TINYINT, SMALLINT, INTEGER, BIGINT, DECIMAL -> json.writeRawValue(text);
      case REAL, DOUBLE -> {
        // JSON has no number for NaN and the infinities.
        if (Double.isFinite((Double) value)) {
          json.writeRawValue(text);
        } else {
          json.writeString(text);
        }
      }
      case TIMESTAMP -> json.writeString(text.replace(' ', 'T'));
      default -> json.writeString(text);
    }
  }

  @Override
  public void finish() throws IOException {
    json.writeRaw(inArray ? "\n]\n" : "");
    json.close();
  }
}
