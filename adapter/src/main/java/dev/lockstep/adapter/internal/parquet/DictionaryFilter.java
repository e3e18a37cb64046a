package dev.lockstep.adapter.internal.parquet;

import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.engine.Vector;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tests each entry of a chunk's dictionary once, and then picks rows by their ids, before anything
 * else of them is decoded.
 */
final class DictionaryFilter {
  /** Testing a longer dictionary would make too many strings at once. */
  private static final int MOST_PAGE_BYTES = 512 << 10;

  private final ChunkReader reader;
  private final long chunkRows;
  private final List<Function<Vector, boolean @Nullable []>> tests;
  private boolean tested;

  /** 1 for NULL and then for each entry that may pass; empty if that rules out nothing. */
  private int[] passes = {};

  private boolean nonePasses;
  private int[] ids = {};

  DictionaryFilter(
      ChunkReader reader, long chunkRows, List<Function<Vector, boolean @Nullable []>> tests) {
    this.reader = reader;
    this.chunkRows = chunkRows;
    this.tests = tests;
  }

  /** Returns how many of the next rows can be tested at once, which may be none. */
  int reach() {
    int rows = reader.codedRows();
    if (rows > 0 && !tested) {
      tested = true;
      test(reader.dictionary());
    }
    return passes.length == 0 ? 0 : rows;
  }

  /** Returns whether all the rows within {@link #reach} are known to fail. */
  boolean rejectsAll() {
    return nonePasses;
  }

  private void test(PageDictionary dictionary) {
    if (dictionary.pageBytes() > MOST_PAGE_BYTES || dictionary.size() > chunkRows / 2) {
      return;
    }
    Vector entries = dictionary.all();
    int[] flags = new int[entries.size()];
    Arrays.fill(flags, 1);
    for (Function<Vector, boolean @Nullable []> test : tests) {
      boolean[] passing = test.apply(entries);
      for (int entry = 0; passing != null && entry < flags.length; entry++) {
        flags[entry] = passing[entry] ? flags[entry] : 0;
      }
    }
    int count = Arrays.stream(flags).sum();
    nonePasses = count == 0;
    passes = count < flags.length ? flags : passes;
  }

  /**
   * Reads the ids of some rows within reach, and keeps those of the selected rows that pass.
   *
   * @param count how many are selected so far; if that is all, the array need not list them
   */
  int select(int rows, int[] selected, int count) {
    ids = ids.length < rows ? new int[rows] : ids;
    reader.readIds(ids, 0, rows);
    int[] own = ids;
    int[] flags = passes;
    int kept = 0;
    try {
      if (count == rows) {
        for (int row = 0; row < rows; row++) {
          selected[kept] = row;
          kept += flags[own[row] + 1];
        }
      } else {
        for (int i = 0; i < count; i++) {
          int row = selected[i];
          selected[kept] = row;
          kept += flags[own[row] + 1];
        }
      }
    } catch (ArrayIndexOutOfBoundsException e) {
      throw MalformedFile.corrupt("a value is not in its dictionary");
    }
    return kept;
  }

  /** Returns the values of some of the rows that {@link #select} has read. */
  Vector values(int[] selected, int count) {
    for (int i = 0; i < count; i++) {
      ids[i] = ids[selected[i]];
    }
    return reader.dictionary().values(ids, count);
  }

  /** Gives up on a filter that has been seen to save less than it costs. */
  void abandon() {
    passes = new int[0];
  }
}
