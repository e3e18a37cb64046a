package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.internal.sort.RankSelection;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;

/**
 * Some longs, of which it finds those of given ranks. They lie in blocks that never move. A rank is
 * sought among the few keys between two that a sample shows to lie on either side of it.
 */
final class KeySample {
  private static final int FIRST_BLOCK = 4;
  private static final int LARGEST_BLOCK = 8192;

  /** Fewer keys are all searched. */
  private static final int FEWEST_SAMPLED = 1024;

  /** From this many searches on, a sort is cheaper than another. */
  private static final int MOST_SEARCHES = 12;

  private static final int BYTES_PER_BLOCK = 24;
  private static final long[] NONE = {};

  /** Nobody writes to these again, so samples may share them. */
  private List<long[]> full = List.of();

  private int inFull;
  private long[] open = NONE;
  private int inOpen;

  int size() {
    return inFull + inOpen;
  }

  long bytes() {
    return Long.BYTES * ((long) inFull + open.length) + (long) BYTES_PER_BLOCK * full.size();
  }

  /** Adds a key, and returns how many more bytes that takes. */
  long add(long key) {
    long grown = inOpen == open.length ? grow() : 0;
    open[inOpen++] = key;
    return grown;
  }

  private long grow() {
    long before = bytes();
    if (open.length < FEWEST_SAMPLED / 4) {
      open = Arrays.copyOf(open, Math.max(FIRST_BLOCK, 2 * open.length));
    } else {
      keep(open);
      open = new long[Math.min(LARGEST_BLOCK, Math.max(FEWEST_SAMPLED / 4, inFull / 4))];
      inOpen = 0;
    }
    return bytes() - before;
  }

  private void keep(long[] block) {
    full = full.isEmpty() ? new ArrayList<>() : full;
    full.add(block);
    inFull = Math.addExact(inFull, block.length);
  }

  void addAll(KeySample other) {
    other.full.forEach(this::keep);
    for (int i = 0; i < other.inOpen; i++) {
      add(other.open[i]);
    }
  }

  /** Returns the keys by rank, for as long as none is added. */
  IntToLongFunction ranked() {
    return new Search();
  }

  /** The keys of some consecutive ranks, in a copy that the searches reorder. */
  private final class Search implements IntToLongFunction {
    private long[] keys = NONE;
    private int count;

    /** How many keys are less than all of these. */
    private int below;

    /** A place that has its key, with no greater one before it and no less one after it. */
    private int settled;

    private int searches;

    @Override
    public long applyAsLong(int rank) {
      if (++searches == MOST_SEARCHES) {
        collectAll();
        Arrays.sort(keys, 0, count);
      } else if (searches < MOST_SEARCHES) {
        if (!holds(rank) && size() >= FEWEST_SAMPLED) {
          collectAround(rank);
        }
        if (!holds(rank)) {
          collectAll();
        }
        int place = rank - below;
        if (place != settled) {
          RankSelection.select(
              keys, place > settled ? settled + 1 : 0, place > settled ? count : settled, place);
          settled = place;
        }
      }
      return keys[rank - below];
    }

    private boolean holds(int rank) {
      return rank >= below && rank < below + count;
    }

    private void collectAll() {
      start(size());
      for (long[] block : full) {
        System.arraycopy(block, 0, keys, count, block.length);
        count += block.length;
      }
      System.arraycopy(open, 0, keys, count, inOpen);
      count += inOpen;
    }

    private void start(int capacity) {
      keys = new long[capacity];
      count = 0;
      below = 0;
      settled = -1;
    }

    private void collectAround(int rank) {
      int stride = (int) Math.cbrt(size()) | 1;
      long[] sample = new long[inFull / stride + 1];
      int taken = 0;
      int next = 0;
      for (long[] block : full) {
        for (; next < block.length; next += stride) {
          sample[taken++] = block[next];
        }
        next -= block.length;
      }
      // The rank's place in the sample is off by more than this about once in a thousand times.
      double share = (double) rank / size();
      double margin = 3 + 3.3 * Math.sqrt(taken * share * (1 - share));
      int first = (int) Math.floor(share * taken - margin);
      int last = (int) Math.ceil(share * taken + margin);
      long least = first < 0 ? Long.MIN_VALUE : RankSelection.select(sample, 0, taken, first);
      long greatest = last >= taken ? Long.MAX_VALUE : RankSelection.select(sample, 0, taken, last);
      start(Math.min(size(), (last - first) * stride * 5 / 4));
      full.forEach(block -> collect(block, block.length, least, greatest));
      collect(open, inOpen, least, greatest);
    }

    private void collect(long[] block, int length, long least, long greatest) {
      if (keys.length < count + length) {
        keys = Arrays.copyOf(keys, Math.min(size(), Math.max(count + length, 2 * count)));
      }
      long[] kept = keys;
      int end = count;
      int less = 0;
      for (int i = 0; i < length; i++) {
        long key = block[i];
        int isLess = RankSelection.less(key, least);
        kept[end] = key;
        less += isLess;
        end += (isLess | RankSelection.less(greatest, key)) ^ 1;
      }
      count = end;
      below += less;
    }
  }
}
