package dev.lockstep.adapter.internal.io;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import java.nio.file.Path;
import java.util.function.Supplier;

/**
 * Remembers facts about files, such as a schema or an order, for as long as each file is unchanged
 * and memory is not short. All connections share it.
 */
public final class FileMemo<T> {
  private static final int MOST_FILES = 200_000;

  private record Key(Path path, Object question) {}

  private record Fact<T>(FileStamp stamp, T answer) {}

  private final Cache<Key, Fact<T>> facts =
      CacheBuilder.newBuilder().maximumSize(MOST_FILES).softValues().build();

  /** Returns the answer; {@code question} holds all that it depends on, apart from the file. */
  public T get(FileStamp stamp, Object question, Supplier<T> examine) {
    Key key = new Key(stamp.path(), question);
    Fact<T> fact = facts.getIfPresent(key);
    if (fact == null || !fact.stamp().equals(stamp)) {
      stamp.settle();
      fact = new Fact<>(stamp, examine.get());
      facts.put(key, fact);
    }
    return fact.answer();
  }
}
