package dev.lockstep.adapter.internal.io;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One state of a file. If the file is written or replaced, it gets a different stamp. */
public record FileStamp(Path path, long size, Map<String, Object> attributes) {
  /** File systems take times from a clock that moves in steps of up to this length. */
  private static final Duration CLOCK_STEP = Duration.ofMillis(16);

  /** The step on a file system that keeps no fractions of a second. */
  private static final Duration COARSE_CLOCK_STEP = Duration.ofSeconds(2);

  private static final String COPY = "copy";

  /** Returns the state of a file that is read from a copy in memory, and so cannot change. */
  public static FileStamp ofCopy(Path path, byte[] content) {
    return new FileStamp(path, content.length, Map.of(COPY, ByteBuffer.wrap(content)));
  }

  @Nullable ByteBuffer copy() {
    return (ByteBuffer) attributes.get(COPY);
  }

  public static FileStamp of(Path path) {
    // Tools that copy a file can set its modification time back, but not its change time.
    String names =
        path.getFileSystem().supportedFileAttributeViews().contains("unix")
            ? "unix:size,lastModifiedTime,fileKey,ctime"
            : "size,lastModifiedTime,fileKey";
    try {
      Map<String, Object> attributes = Files.readAttributes(path, names);
      return new FileStamp(path, (Long) attributes.getOrDefault("size", 0L), attributes);
    } catch (IOException e) {
      throw FileErrors.unreadable(path, e);
    }
  }

  /** Returns false if another file has taken the name, which leaves the old one as it was. */
  boolean mayBeSameFile(FileStamp other) {
    return Objects.equals(attributes.get("fileKey"), other.attributes.get("fileKey"));
  }

  /**
   * Waits until the file system's clock has moved on from the file's last change, so that any
   * change from then on alters the stamp. Call it before learning something to remember.
   */
  public void settle() {
    Object time = attributes.getOrDefault("ctime", attributes.get("lastModifiedTime"));
    if (time instanceof FileTime fileTime) {
      Instant changed = fileTime.toInstant();
      boolean coarse = changed.equals(Instant.ofEpochSecond(changed.getEpochSecond()));
      Duration step = coarse ? COARSE_CLOCK_STEP : CLOCK_STEP;
      Duration age = Duration.between(changed, Instant.now());
      if (!age.isNegative() && age.compareTo(step) < 0) {
        Uninterruptibles.sleepUninterruptibly(step.minus(age));
      }
    }
  }
}
