package dev.lockstep.engine.internal.join;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Reads a {@link WindowAggregateOperator}. It folds a block of driver rows at a time. A block costs
 * about as much as the probe window has rows, so it grows until it has as many rows itself or the
 * window must move.
 */
final class WindowAggregateReader implements BatchReader {
  /** The pairs in a block whose functions may keep every value. */
  private static final int MAX_KEPT_PAIRS = 1 << 18;

  private final JoinRun run;
  private final List<Integer> output;
  private final boolean slides;
  private final RangeMerge merge;
  private final RangeFolder folder;

  /** The driver rows of the block that have not been returned, and where the first of them is. */
  private final Deque<Batch> block = new ArrayDeque<>();

  private int returned;
  private int[] ids = {};
  private int[] from = {};
  private int[] to = {};

  WindowAggregateReader(JoinRun run, WindowAggregateOperator operator) {
    this.run = run;
    this.output = operator.output();
    this.slides = operator.slides();
    this.merge = new RangeMerge(run, List.of(), null);
    this.folder = new RangeFolder(run, operator, merge.window());
  }

  @Override
  public @Nullable Batch next() {
    while (block.isEmpty()) {
      int size = collectBlock();
      if (size == 0 && !merge.advance()) {
        return null;
      }
      if (size > 0 && slides) {
        folder.foldSliding(ids, from, to, size);
      }
    }
    Batch driver = block.remove();
    int firstGroup = returned;
    if (!slides) {
      folder.foldEach(driver, from, to, returned);
      firstGroup = 0;
    }
    returned += driver.size();
    return JoinColumns.append(driver.select(output), folder.results(firstGroup, driver.size()));
  }

  @Override
  public void close() {
    run.close();
  }

  private int collectBlock() {
    PickSearch search = merge.searches().get(0);
    int size = 0;
    returned = 0;
    while ((size == 0 || (slides && size < merge.window().rows().size())) && merge.match()) {
      int first = merge.first();
      int count = merge.end() - first;
      if (ids.length < size + count) {
        int length = Math.max(size + count, 2 * size);
        ids = Arrays.copyOf(ids, length);
        from = Arrays.copyOf(from, length);
        to = Arrays.copyOf(to, length);
      }
      System.arraycopy(merge.ids(), first, ids, size, count);
      System.arraycopy(search.from(), first, from, size, count);
      System.arraycopy(search.to(), first, to, size, count);
      int start = 0;
      long pairs = 0;
      for (int i = 0; !slides && i < count - 1; i++) {
        pairs += to[i] - from[i];
        if (pairs > MAX_KEPT_PAIRS) {
          block.add(merge.driver().batch().slice(first + start, first + i + 1));
          start = i + 1;
          pairs = 0;
        }
      }
      block.add(merge.driver().batch().slice(first + start, first + count));
      size += count;
    }
    return size;
  }
}
