package dev.lockstep.adapter.internal.file;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/**
 * A file that appears whole or not at all. It is written under a hidden name beside its target,
 * which no table of files takes in, and renamed once it is safely on disk.
 */
final class AtomicFile implements Closeable {
  private static final int MOST_BYTES_PER_WRITE = 1 << 17;

  private final Path target;
  private final Path draft;
  private final FileChannel channel;

  AtomicFile(Path path) throws IOException {
    // Renaming onto a link would replace the link and leave the file that it names.
    target = Files.exists(path) ? path.toRealPath() : path.toAbsolutePath();
    draft = target.resolveSibling(".lockstep-" + UUID.randomUUID() + ".tmp");
    channel = FileChannel.open(draft, CREATE_NEW, WRITE);
  }

  /** Returns an unbuffered stream to the draft, which closing leaves open. */
  OutputStream stream() throws IOException {
    PosixFileAttributeView old = Files.getFileAttributeView(target, PosixFileAttributeView.class);
    if (old != null && Files.exists(target)) {
      Files.setPosixFilePermissions(draft, old.readAttributes().permissions());
    }
    return new OutputStream() {
      @Override
      public void write(int value) throws IOException {
        write(new byte[] {(byte) value}, 0, 1);
      }

      @Override
      public void write(byte[] bytes, int from, int length) throws IOException {
        int done = 0;
        while (done < length) {
          int count = Math.min(MOST_BYTES_PER_WRITE, length - done);
          done += channel.write(ByteBuffer.wrap(bytes, from + done, count));
        }
      }
    };
  }

  void commit() throws IOException {
    channel.force(true);
    channel.close();
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Removes the draft, unless it was committed. */
  @Override
  public void close() throws IOException {
    try {
      channel.close();
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
