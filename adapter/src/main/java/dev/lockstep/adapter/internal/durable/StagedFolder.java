package dev.lockstep.adapter.internal.durable;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Objects;
import java.util.UUID;
import java.util.stream.Stream;

/** A folder that is filled under a hidden name, and then appears whole or not at all. */
public final class StagedFolder implements Closeable {
  private final Path path;

  /** The nearest folder above that was there before. */
  private final Path anchor;

  /** Makes an empty folder within a parent, which need not exist yet. */
  public StagedFolder(Path parent) throws IOException {
    Path existing = parent;
    while (!Files.exists(existing)) {
      existing = Objects.requireNonNull(existing.getParent());
    }
    anchor = existing;
    if (!Files.isDirectory(anchor)) {
      throw new IOException(anchor.getFileName() + " is not a folder");
    }
    path = Files.createDirectories(parent.resolve(".lockstep-" + UUID.randomUUID() + ".tmp"));
  }

  public Path path() {
    return path;
  }

  /** Gives the folder its name in the same parent, which at most an empty folder may have. */
  public void publish(Path target) throws IOException {
    if (Files.exists(target) && isPosix(target)) {
      Files.setPosixFilePermissions(path, Files.getPosixFilePermissions(target));
    }
    sync(path);
    Files.move(path, target, StandardCopyOption.ATOMIC_MOVE);
    for (Path above = path.getParent();
        above != null && above.startsWith(anchor);
        above = above.getParent()) {
      sync(above);
    }
  }

  public static boolean isEmpty(Path folder) throws IOException {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries.findAny().isEmpty();
    }
  }

  /** Waits until the names in a folder are on disk. Windows cannot be asked to. */
  static void sync(Path folder) throws IOException {
    if (isPosix(folder)) {
      try (FileChannel channel = FileChannel.open(folder)) {
        channel.force(true);
      }
    }
  }

  private static boolean isPosix(Path path) {
    return path.getFileSystem().supportedFileAttributeViews().contains("posix");
  }

  /** Removes the folder, unless it was published. */
  @Override
  public void close() throws IOException {
    if (Files.exists(path)) {
      MoreFiles.deleteRecursively(path, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }
}
