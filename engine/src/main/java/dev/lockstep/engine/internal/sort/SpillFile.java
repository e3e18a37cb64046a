package dev.lockstep.engine.internal.sort;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import dev.lockstep.engine.Type;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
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
  private static final long MOST_SHARED_BYTES = 16 << 20;

  private final Path directory;
  private final FileChannel channel;
  private final BatchCodec codec;
  private final long sharedBytes;
  private byte[] input = {};
  private long size;
  private long largestBlock;

  /** The place of some batches in the file. */
  public record Run(long start, long end) {}

  /** Creates a file whose batches, when read, share up to so many bytes of strings. */
  public SpillFile(Path directory, List<Type> types, long sharedBytes) {
    this.directory = directory;
    this.sharedBytes = types.contains(Type.TEXT) ? Math.min(sharedBytes, MOST_SHARED_BYTES) : 0;
    this.codec = new BatchCodec(types, this.sharedBytes);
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

  /** Returns about how much memory the largest batch takes once it is read. */
  public long largestBlock() {
    return largestBlock;
  }

  /** Returns how much memory reading takes beside the batches. */
  public long bytes() {
    return sharedBytes + 2 * largestBlock;
  }

  /** Appends all that a reader gives, in batches that take about so many bytes of memory. */
  public Run write(BatchReader rows, long blockBytes) {
    long start = size;
    for (Batch batch = rows.next(); batch != null; batch = rows.next()) {
      long fitting = blockBytes * batch.size() / Math.max(1, batch.bytes());
      int blocks = (int) ((batch.size() - 1) / Math.max(1, fitting) + 1);
      for (long block = 0; block < blocks; block++) {
        write(
            batch.slice(
                (int) (block * batch.size() / blocks),
                (int) ((block + 1) * batch.size() / blocks)));
      }
    }
    return new Run(start, size);
  }

  /** Appends one batch. */
  public Run write(Batch batch) {
    long start = size;
    ByteBuffer bytes = codec.encodeAfter(Integer.BYTES, batch);
    bytes.putInt(0, bytes.limit() - Integer.BYTES);
    largestBlock = Math.max(largestBlock, Math.max(batch.bytes(), bytes.limit()));
    try {
      while (bytes.hasRemaining()) {
        size += channel.write(bytes, size);
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return new Run(start, size);
  }

  /** Returns a reader of a run, which needs no closing. Readers must not be used at once. */
  public BatchReader read(Run run) {
    return new BatchReader() {
      private long position = run.start();
      private int length = -1;

      @Override
      public @Nullable Batch next() {
        if (position == run.end()) {
          return null;
        }
        if (length < 0) {
          length = readAt(position, Integer.BYTES).getInt();
        }
        // One read brings a block and the length of the next.
        long start = position + Integer.BYTES;
        position = start + length;
        boolean isLast = position == run.end();
        ByteBuffer bytes = readAt(start, isLast ? length : length + Integer.BYTES);
        length = isLast ? 0 : bytes.getInt(length);
        return codec.decode(input);
      }
    };
  }

  /** Reads a run of one batch. */
  public Batch readBlock(Run run) {
    long start = run.start() + Integer.BYTES;
    readAt(start, (int) (run.end() - start));
    return codec.decode(input);
  }

  private ByteBuffer readAt(long position, int length) {
    if (input.length < length) {
      input = new byte[length + length / 4];
    }
    ByteBuffer bytes = ByteBuffer.wrap(input, 0, length).order(ByteOrder.LITTLE_ENDIAN);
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
