package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs of batches in one temporary file, which only its owner can read. Where the system allows,
 * the file has no name from the moment it is opened, so not even a crash leaves it behind.
 */
public final class SpillFile implements AutoCloseable {
  private final Path directory;
  private final FileChannel channel;
  private final BatchCodec codec;
  private long size;

  /** The place of some batches in the file. */
  public record Run(long start, long end) {}

  public SpillFile(Path directory, List<Type> types) {
    this.directory = directory;
    this.codec = new BatchCodec(types);
    try {
      channel =
          FileChannel.open(
              Files.createTempFile(directory, "lockstep-", ".spill"),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw failure(e);
    }
  }

  /** Returns whether rows of these types can be written out. Arbitrary objects cannot. */
  public static boolean canHold(List<Type> types) {
    return !types.contains(Type.OTHER);
  }

  /** Appends all that a reader gives, in batches of at most the given size. */
  public Run write(BatchReader rows, int batchSize) {
    long start = size;
    try {
      for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
        for (int from = 0; from < batch.size(); ) {
          int to = from + Math.min(batchSize, batch.size() - from);
          ByteBuffer bytes = codec.encode(batch.slice(from, to));
          while (bytes.hasRemaining()) {
            size += channel.write(bytes, size);
          }
          from = to;
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Run(start, size);
  }

  /** Returns a reader of a run, which needs no closing. */
  public BatchReader read(Run run) {
    return new BatchReader() {
      private long position = run.start();

      @Override
      public @Nullable Batch next() {
        if (position == run.end()) {
          return null;
        }
        int length = readAt(position, Integer.BYTES).getInt();
        position += Integer.BYTES + length;
        return codec.decode(readAt(position - length, length));
      }
    };
  }

  private ByteBuffer readAt(long position, int length) {
    ByteBuffer bytes = codec.buffer(length);
    try {
      while (bytes.hasRemaining()) {
        if (channel.read(bytes, position + bytes.position()) < 0) {
          throw new EOFException("a temporary file was cut short");
        }
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return bytes.flip();
  }

  private LockstepException failure(IOException cause) {
    String reason = String.valueOf(cause.getMessage());
    if (cause instanceof NoSuchFileException) {
      reason = "there is no such directory";
    } else if (cause instanceof AccessDeniedException) {
      reason = "permission denied";
    }
    return new LockstepException(
        Code.STORAGE,
        "The query does not fit in memory and cannot spill to "
            + directory
            + ": "
            + reason
            + "; set tempDirectory to a directory with room, or raise memoryLimit",
        cause);
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
