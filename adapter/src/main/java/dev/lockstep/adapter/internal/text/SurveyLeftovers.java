package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.FileStamp;
import java.lang.ref.SoftReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The {@link SurveyedValues} of the files of one table, until a query has read them once. Java may
 * take their memory back at any time, and any thread may use them.
 */
final class SurveyLeftovers {
  private static final long MOST_BYTES = Runtime.getRuntime().maxMemory() / 16;

  private record Block(FileStamp file, long offset) {}

  private final Map<Block, SoftReference<Map<String, SurveyedValues>>> blocks =
      new ConcurrentHashMap<>();
  private final AtomicLong bytes = new AtomicLong();

  boolean hasRoom() {
    return bytes.get() < MOST_BYTES;
  }

  /** Keeps the values of a block's columns, by their keys. */
  void keep(FileStamp file, long offset, Map<String, SurveyedValues> columns) {
    bytes.addAndGet(columns.values().stream().mapToLong(SurveyedValues::bytes).sum());
    blocks.put(new Block(file, offset), new SoftReference<>(columns));
  }

  /** Returns a block's values and forgets them, unless they are gone or fail a test. */
  @Nullable Map<String, SurveyedValues> take(
      FileStamp file, long offset, Predicate<Map<String, SurveyedValues>> suffice) {
    Block block = new Block(file, offset);
    SoftReference<Map<String, SurveyedValues>> kept = blocks.get(block);
    Map<String, SurveyedValues> columns = kept == null ? null : kept.get();
    if (columns == null || !suffice.test(columns)) {
      return null;
    }
    blocks.remove(block);
    return columns;
  }
}
