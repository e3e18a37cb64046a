package dev.lockstep.adapter.internal.durable;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.concurrent.locks.LockSupport;

/** Lets one writer of any process change a folder at a time. The system frees a dead one's lock. */
final class FolderLock {
  private static final String FILE = "_lockstep.lock";
  private static final long POLL_NANOSECONDS = 1_000_000;

  /** What is done under the lock. */
  interface Work {
    void run() throws IOException;
  }

  private FolderLock() {}

  static void run(Path folder, Runnable checkCancelled, Work work) throws IOException {
    Path file = folder.toRealPath().resolve(FILE);
    // Closing any channel frees the lock of the whole process, so only one may be open, even among
    // copies of this class in other class loaders.
    Object inThisProcess = ("lockstep:" + file).intern();
    while (true) {
      synchronized (inThisProcess) {
        checkCancelled.run();
        try (FileChannel channel = FileChannel.open(file, CREATE, WRITE, NOFOLLOW_LINKS)) {
          if (channel.tryLock() != null) {
            work.run();
            return;
          }
        }
      }
      LockSupport.parkNanos(POLL_NANOSECONDS);
    }
  }
}
