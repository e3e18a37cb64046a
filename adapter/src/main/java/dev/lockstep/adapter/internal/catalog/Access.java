package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * Which files and tables SQL may read and change.
 *
 * @param directory where relative paths start; if null, the working directory
 * @param confined whether files outside the directory are out of reach, and all files without one
 * @param writesFiles whether COPY is allowed
 * @param writesTables whether statements may make, change and drop tables
 */
public record Access(
    @Nullable Path directory, boolean confined, boolean writesFiles, boolean writesTables) {

  /** Returns the access of a user on their own machine. */
  public static Access unrestricted(@Nullable Path directory) {
    return new Access(directory, false, true, true);
  }

  /**
   * Returns the path that SQL text names. If it is a folder or a pattern, pass each file found to
   * {@link #allows} as well.
   */
  public Path resolve(String text) {
    Path path;
    try {
      path = directory == null ? Path.of(text) : directory.resolve(text);
    } catch (InvalidPathException e) {
      throw new LockstepException(Code.STORAGE, "'" + text + "' is not a path: " + e.getReason());
    }
    if (!allows(path)) {
      throw new LockstepException(
          Code.DENIED, "'" + text + "' is outside the directory that this server offers");
    }
    return path;
  }

  /** Returns the path of a file that SQL text asks to write. */
  public Path resolveForWriting(String text) {
    if (!writesFiles) {
      throw new LockstepException(Code.DENIED, "This server does not let statements write files");
    }
    return resolve(text);
  }

  /** Returns whether a path, which need not exist, is within reach once its links are followed. */
  public boolean allows(Path path) {
    if (!confined) {
      return true;
    }
    if (directory == null) {
      return false;
    }
    Path existing = path.toAbsolutePath();
    while (existing != null && !Files.exists(existing, LinkOption.NOFOLLOW_LINKS)) {
      if (existing.endsWith("..")) {
        return false;
      }
      existing = existing.getParent();
    }
    try {
      return existing != null && existing.toRealPath().startsWith(directory.toRealPath());
    } catch (IOException e) {
      // A link that leads nowhere could be made to lead anywhere.
      return false;
    }
  }

  /** Throws unless statements may change tables. */
  public void checkWritesTables() {
    if (!writesTables) {
      throw new LockstepException(Code.DENIED, "The tables are read-only: only queries can run");
    }
  }
}
