package dev.lockstep.adapter.internal.io;

import dev.lockstep.engine.LockstepException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * An open file that must stay as it was examined. Any thread may read it, and then has to {@link
 * #confirm} that the bytes were that file's before it hands on what it made of them.
 */
public final class StableFile implements AutoCloseable {
  private final FileStamp stamp;

  /** Null if the stamp has a copy of the file. */
  private final @Nullable FileChannel channel;

  private final AtomicLong reads = new AtomicLong();
  private volatile long confirmedReads;

  private StableFile(FileStamp stamp, @Nullable FileChannel channel) {
    this.stamp = stamp;
    this.channel = channel;
  }

  /** Opens a file, or fails if it is no longer in the state of its stamp. */
  public static StableFile open(FileStamp stamp) {
    if (stamp.copy() != null) {
      return new StableFile(stamp, null);
    }
    StableFile file;
    try {
      file = new StableFile(stamp, FileChannel.open(stamp.path()));
    } catch (IOException e) {
      throw FileErrors.unreadable(stamp.path(), e);
    }
    try {
      if (!FileStamp.of(stamp.path()).equals(stamp)) {
        throw FileErrors.changed(stamp.path());
      }
      return file;
    } catch (LockstepException e) {
      file.close();
      throw e;
    }
  }

  public long size() {
    return stamp.size();
  }

  /** Fills the start of an array with the {@code length} bytes at an offset. */
  public void read(long offset, byte[] bytes, int length) {
    if (channel == null) {
      if (offset < 0 || offset + length > size()) {
        throw FileErrors.unreadable(stamp.path(), new EOFException());
      }
      Objects.requireNonNull(stamp.copy()).get((int) offset, bytes, 0, length);
      return;
    }
    try {
      LittleEndian.read(channel, offset, bytes, length);
      reads.incrementAndGet();
    } catch (IOException e) {
      requireUnchanged();
      throw FileErrors.unreadable(stamp.path(), e);
    }
  }

  /** Throws if the file has been written since it was examined. A write alters the stamp first. */
  public void confirm() {
    long done = reads.get();
    if (done > confirmedReads) {
      requireUnchanged();
      confirmedReads = done;
    }
  }

  /** Returns the error for bytes that make no sense, unless a change of the file explains them. */
  public LockstepException malformed(String problem) {
    requireUnchanged();
    return FileErrors.unreadable(stamp.path(), problem);
  }

  private void requireUnchanged() {
    FileStamp now;
    try {
      now = FileStamp.of(stamp.path());
    } catch (LockstepException e) {
      // What is open stays whole when its name is removed.
      return;
    }
    if (!now.equals(stamp) && now.mayBeSameFile(stamp)) {
      throw FileErrors.changed(stamp.path());
    }
  }

  @Override
  public void close() {
    if (channel != null) {
      FileErrors.close(stamp.path(), channel);
    }
  }
}
