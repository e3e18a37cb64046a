package dev.lockstep.postgres.internal.copy;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.time.Values;
import dev.lockstep.postgres.internal.value.ClientValueDecoder;
import dev.lockstep.postgres.internal.wire.ProtocolErrors;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.settings.SessionSettings;
import dev.lockstep.session.internal.system.PostgresType;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that a client sends with COPY. They wait in a temporary file until all have come, so
 * that a slow client never holds the writers' lock.
 */
public final class CopyUpload implements BatchReader {
  private static final int BATCH_BYTES = 1 << 20;
  private static final int WRITE_BYTES = 1 << 16;

  private final List<Column> columns;
  private final boolean binary;
  private final ClientValueDecoder decoder;
  private final FileChannel file;
  private final CopyFieldReader reader;
  private long stored;
  private long rows;

  public CopyUpload(
      List<Column> columns, CopyOptions options, SessionSettings settings, int mostRowBytes) {
    this.columns = columns;
    this.binary = options.format() == CopyOptions.Format.BINARY;
    this.decoder = new ClientValueDecoder(settings.zone());
    try {
      Path path =
          Files.createTempFile(settings.resources().tempDirectory(), "lockstep-copy-", null);
      file =
          FileChannel.open(
              path,
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw cannotStore(e);
    }
    reader = new CopyFieldReader(Channels.newInputStream(file), options, mostRowBytes);
  }

  /** Takes the next bytes, which may end anywhere in a row. */
  public void append(byte[] data) {
    try {
      for (int from = 0; from < data.length; ) {
        int count =
            file.write(
                ByteBuffer.wrap(data, from, Math.min(WRITE_BYTES, data.length - from)), stored);
        from += count;
        stored += count;
      }
    } catch (IOException e) {
      throw cannotStore(e);
    }
  }

  @Override
  public @Nullable Batch next() {
    BatchBuilder batch = new BatchBuilder(columns.stream().map(Column::type).toList(), 0);
    byte[] @Nullable [] fields = new byte[columns.size()][];
    int column = -1;
    try {
      for (long bytes = 0;
          bytes < BATCH_BYTES
              && batch.size() < Resources.DEFAULT_BATCH_SIZE
              && reader.readRow(fields);
          bytes += reader.rowBytes()) {
        for (column = 0; column < fields.length; column++) {
          batch.column(column).add(convert(fields[column], columns.get(column)));
        }
        column = -1;
        batch.endRow();
        rows++;
      }
    } catch (IOException e) {
      throw cannotStore(e);
    } catch (LockstepException e) {
      throw ProtocolErrors.of(
          ProtocolErrors.sqlState(e),
          "Row "
              + (rows + 1)
              + " of the COPY"
              + (column < 0 ? "" : ", column " + columns.get(column).name())
              + ": "
              + e.getMessage());
    }
    return batch.size() == 0 ? null : batch.build();
  }

  private @Nullable Object convert(byte @Nullable [] field, Column column) {
    ParameterValue value = decoder.read(PostgresType.of(column.type()), field, binary);
    return Values.cast(value.value(), value.type(), column.type(), decoder.zone());
  }

  @Override
  public void close() {
    try {
      file.close();
    } catch (IOException e) {
      throw cannotStore(e);
    }
  }

  private static LockstepException cannotStore(IOException failure) {
    return new LockstepException(
        Code.STORAGE,
        "Cannot keep the data of the COPY in the temporary directory: " + failure.getMessage(),
        failure);
  }
}
