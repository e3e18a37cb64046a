package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;

/** The messages for files that cannot be read or written. Each names its file. */
public final class FileErrors {
  private FileErrors() {}

  public static LockstepException unreadable(Path path, String reason) {
    return new LockstepException(Code.STORAGE, "Cannot read " + path + ": " + reason);
  }

  public static LockstepException unreadable(Path path, IOException cause) {
    return unreadable(path, reason(cause));
  }

  public static LockstepException changed(Path path) {
    return unreadable(path, "it changed while the query was running; run the query again");
  }

  public static LockstepException unwritable(Path path, String reason) {
    return new LockstepException(Code.STORAGE, "Cannot write " + path + ": " + reason);
  }

  public static LockstepException unwritable(Path path, IOException cause) {
    return unwritable(path, reason(cause));
  }

  /** Closes a file that was being read. */
  public static void close(Path path, Closeable input) {
    try {
      input.close();
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  private static String reason(IOException cause) {
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof EOFException) {
      return "it ends too early, so it is truncated or still being written";
    }
    String reason =
        cause instanceof FileSystemException failure ? failure.getReason() : cause.getMessage();
    return reason == null ? cause.getClass().getSimpleName() : reason;
  }
}
