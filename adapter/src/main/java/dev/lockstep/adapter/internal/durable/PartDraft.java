package dev.lockstep.adapter.internal.durable;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.lockstep.adapter.internal.io.BatchWriter;
import dev.lockstep.adapter.internal.io.FileOptions;
import dev.lockstep.adapter.internal.parquet.ParquetFormat;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import java.io.Closeable;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;

/**
 * A Parquet file under a hidden name. Its writer keeps it locked, so that others can tell it from
 * one that a dead process left. Create, publish and sweep drafts only under the {@link FolderLock}.
 */
final class PartDraft implements Closeable {
  private static final String PREFIX = ".draft-";
  private static final int MOST_BYTES_PER_WRITE = 1 << 17;

  /** This process must not even open its own drafts again, as closing them would unlock them. */
  private static final Set<String> OWN = ConcurrentHashMap.newKeySet();

  private final String name = PREFIX + UUID.randomUUID();
  private final Path path;
  private final FileChannel channel;
  private final BatchWriter writer;

  PartDraft(Path folder, List<Column> columns) throws IOException {
    path = folder.resolve(name);
    channel = FileChannel.open(path, CREATE_NEW, WRITE);
    OWN.add(name);
    try {
      channel.lock();
      writer =
          new ParquetFormat()
              .writer(stream(), name, columns, new FileOptions(Map.of()), ZoneOffset.UTC);
    } catch (IOException | RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Closing the stream leaves the channel open. A channel copies each write to native memory. */
  private OutputStream stream() {
    return new FilterOutputStream(Channels.newOutputStream(channel)) {
      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        for (int done = 0; done < length; done += MOST_BYTES_PER_WRITE) {
          out.write(bytes, from + done, Math.min(MOST_BYTES_PER_WRITE, length - done));
        }
      }

      @Override
      public void close() {}
    };
  }

  static boolean isDraft(String fileName) {
    return fileName.startsWith(PREFIX);
  }

  /** Deletes a draft if its writer is dead. */
  static void sweep(Path draft) {
    if (OWN.contains(String.valueOf(draft.getFileName()))) {
      return;
    }
    try (FileChannel other = FileChannel.open(draft, WRITE, NOFOLLOW_LINKS)) {
      if (other.tryLock() != null) {
        Files.delete(draft);
      }
    } catch (IOException | OverlappingFileLockException e) {
      // It is gone, in use, or another user's. A draft harms no reader.
    }
  }

  void write(Batch rows) throws IOException {
    writer.write(rows);
  }

  /** Completes the file, and waits until it is on disk. */
  void finish() throws IOException {
    writer.finish();
    channel.force(true);
  }

  /** Gives the finished file its name, in the place of any that has it. */
  void publish(Path part) throws IOException {
    channel.close();
    Files.move(path, part, StandardCopyOption.ATOMIC_MOVE);
    StagedFolder.sync(Objects.requireNonNull(part.getParent()));
  }

  /** Removes the draft, unless it was published. */
  @Override
  public void close() {
    try (channel) {
      Files.deleteIfExists(path);
    } catch (IOException e) {
      // The next writer sweeps it away.
    } finally {
      OWN.remove(name);
    }
  }
}
