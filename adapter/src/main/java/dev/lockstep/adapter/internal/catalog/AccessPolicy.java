package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.io.IOException;
import java.nio.file.Files;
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
public record AccessPolicy(
    @Nullable Path directory, boolean confined, boolean writesFiles, boolean writesTables) {

  /** Returns the access of a user on their own machine. */
  public static AccessPolicy unrestricted(@Nullable Path directory) {
    return new AccessPolicy(directory, false, true, true);
  }

  /**
   * Returns this policy with no more reach than a value of {@code fileAccess} gives.
   *
   * @param otherwise the directory, if this policy has none and is not confined
   */
  public AccessPolicy narrowedTo(FileAccess access, @Nullable Path otherwise) {
    Path start = confined || directory != null ? directory : otherwise;
    return switch (access) {
      case ALL -> new AccessPolicy(start, confined, writesFiles, writesTables);
      case DIRECTORY -> new AccessPolicy(start, true, writesFiles, writesTables);
      case NONE -> new AccessPolicy(null, true, false, writesTables);
    };
  }

  /** Throws unless a path is within reach. The message does not tell where the directory is. */
  public void check(Path path) {
    if (!allows(path)) {
      throw new LockstepException(
          Code.DENIED,
          "'"
              + path.getFileName()
              + "' is outside "
              + (directory == null
                  ? "the reach of this connection, whose SQL may name no file"
                  : "the directory that this connection may use"));
    }
  }

  /** Throws unless statements may write files. */
  public void checkWritesFiles() {
    if (!writesFiles) {
      throw new LockstepException(
          Code.DENIED, "This connection does not let statements write files");
    }
  }

  /** Returns whether a path, which need not exist, is within reach once its links are followed. */
  private boolean allows(Path path) {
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
