package dev.lockstep.postgres.internal.copy;

import dev.lockstep.engine.Batch;
import dev.lockstep.postgres.internal.copy.CopyOptions.Format;
import dev.lockstep.postgres.internal.value.ResultColumn;
import dev.lockstep.postgres.internal.value.ResultRowEncoder;
import dev.lockstep.postgres.internal.value.ValueEncoder;
import dev.lockstep.postgres.internal.wire.ByteSink;
import dev.lockstep.postgres.internal.wire.MessageWriter;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;

/** Writes a result as the data of a COPY, one message for each row. */
public final class CopyEncoder implements ResultRowEncoder {
  private static final char COPY_DATA = 'd';
  private static final String CONTROLS = "\b\f\n\r\t\013\\";
  private static final String CONTROL_LETTERS = "bfnrtv\\";

  private final CopyOptions options;
  private final List<ResultColumn> columns;
  private final List<ValueEncoder> encoders;
  private final byte[] nullBytes;
  private final ByteSink field = new ByteSink();

  /** Whether the binary header is still to come: clients expect it in the first row's message. */
  private boolean owesSignature;

  public CopyEncoder(CopyOptions options, List<ResultColumn> columns, ZoneId zone) {
    this.options = options;
    this.columns = columns;
    this.owesSignature = options.format() == Format.BINARY;
    this.encoders =
        columns.stream()
            .map(column -> column.encoder(options.format() == Format.BINARY, zone))
            .toList();
    this.nullBytes = options.nullText().getBytes(StandardCharsets.UTF_8);
  }

  /** Writes what comes before the rows. */
  public void start(MessageWriter out) {
    options.announce('H', columns.size(), out);
    if (options.hasHeader() && options.format() != Format.BINARY) {
      out.begin(COPY_DATA);
      for (int i = 0; i < columns.size(); i++) {
        field.putText(columns.get(i).name());
        putField(false, out);
        out.putByte(i + 1 < columns.size() ? options.delimiter() : '\n');
      }
      out.end();
    }
  }

  @Override
  public void write(Batch batch, int row, MessageWriter out) {
    out.begin(COPY_DATA);
    if (options.format() == Format.BINARY) {
      putCount(encoders.size(), out);
      for (int i = 0; i < encoders.size(); i++) {
        ResultRowEncoder.putValue(encoders.get(i), batch.column(i), row, out);
      }
    } else {
      for (int i = 0; i < encoders.size(); i++) {
        if (batch.column(i).isNull(row)) {
          out.putBytes(nullBytes);
        } else {
          encoders.get(i).write(batch.column(i), row, field);
          putField(options.quotesAll(), out);
        }
        out.putByte(i + 1 < encoders.size() ? options.delimiter() : '\n');
      }
    }
    out.end();
  }

  /** Writes what comes after the rows, up to CopyDone. */
  public void finish(MessageWriter out) {
    if (options.format() == Format.BINARY) {
      out.begin(COPY_DATA);
      putCount(-1, out);
      out.end();
    }
    out.signal('c');
  }

  private void putCount(int fields, ByteSink out) {
    if (owesSignature) {
      out.putBytes(CopyOptions.SIGNATURE.getBytes(StandardCharsets.ISO_8859_1));
      out.putLong(0);
      owesSignature = false;
    }
    out.putShort(fields);
  }

  /**
   * Moves the field that has been collected into the row, with the quotes or escapes that it needs.
   */
  private void putField(boolean quoted, ByteSink out) {
    byte[] bytes = field.array();
    if (options.format() == Format.TEXT) {
      for (int i = 0; i < field.size(); i++) {
        int control = bytes[i] < ' ' || bytes[i] == '\\' ? CONTROLS.indexOf(bytes[i]) : -1;
        if (control >= 0 || bytes[i] == options.delimiter()) {
          out.putByte('\\');
        }
        out.putByte(control >= 0 ? CONTROL_LETTERS.charAt(control) : bytes[i]);
      }
    } else if (quoted || needsQuotes(bytes, field.size())) {
      out.putByte(options.quote());
      for (int i = 0; i < field.size(); i++) {
        if (bytes[i] == options.quote() || bytes[i] == options.escape()) {
          out.putByte(options.escape());
        }
        out.putByte(bytes[i]);
      }
      out.putByte(options.quote());
    } else {
      out.putBytes(bytes, 0, field.size());
    }
    field.truncate(0);
  }

  private boolean needsQuotes(byte[] bytes, int length) {
    for (int i = 0; i < length; i++) {
      byte next = bytes[i];
      if (next == options.delimiter() || next == options.quote() || next == '\n' || next == '\r') {
        return true;
      }
    }
    boolean looksLikeTheEnd =
        columns.size() == 1 && length == 2 && bytes[0] == '\\' && bytes[1] == '.';
    return looksLikeTheEnd || Arrays.equals(bytes, 0, length, nullBytes, 0, nullBytes.length);
  }
}
