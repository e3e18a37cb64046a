package dev.lockstep.engine.internal.aggregate;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Keeps each group's distinct rows, in the order in which they came, and computes a function of
 * them when asked. The rows of all groups are the entries of one table, whose first key is a token
 * of the group. A group that is emptied gets another token, and its entries are dropped once they
 * are many.
 */
final class DistinctAccumulator implements Accumulator {
  private static final int FEWEST_DROPPED = 4096;

  private final AggregateFunction function;
  private final List<Type> keyTypes;
  private final List<Integer> arguments;
  private KeyTable entries;

  /** For each entry, the one before it in its group. */
  private int[] earlier = {};

  private int live;

  // For each group: its token, which is 0 while it is empty, its last entry and their number.
  private long[] tokens = {};
  private int[] last = {};
  private int[] sizes = {};

  private long lastToken;

  DistinctAccumulator(AggregateFunction function, List<Type> argumentTypes) {
    this.function = function;
    this.keyTypes = Stream.concat(Stream.of(Type.BIGINT), argumentTypes.stream()).toList();
    this.arguments = IntStream.range(1, keyTypes.size()).boxed().toList();
    this.entries = new KeyTable(keyTypes);
  }

  @Override
  public void ensureCapacity(int groups) {
    if (tokens.length < groups) {
      tokens = Arrays.copyOf(tokens, Accumulator.grownCapacity(tokens.length, groups));
      last = Arrays.copyOf(last, tokens.length);
      sizes = Arrays.copyOf(sizes, tokens.length);
    }
  }

  @Override
  public void add(Batch rows, int from, int to, int group) {
    int[] groups = new int[to - from];
    Arrays.fill(groups, group);
    add(rows.slice(from, to), groups, 0);
  }

  @Override
  public void add(Batch rows, int from, int to, int[] groups) {
    add(rows.slice(from, to), groups, from);
  }

  /** Takes the rows' groups from an offset on. */
  private void add(Batch rows, int[] groups, int offset) {
    long[] own = new long[rows.size()];
    for (int row = 0; row < own.length; row++) {
      int group = groups[offset + row];
      if (tokens[group] == 0) {
        tokens[group] = ++lastToken;
      }
      own[row] = tokens[group];
    }
    Vector[] keys = new Vector[keyTypes.size()];
    Arrays.setAll(keys, i -> i == 0 ? new LongVector(own, null, own.length) : rows.column(i - 1));
    int[] ids = new int[own.length];
    int next = entries.size();
    entries.add(new Batch(own.length, keys), ids);
    if (earlier.length < entries.size()) {
      earlier = Arrays.copyOf(earlier, Accumulator.grownCapacity(earlier.length, entries.size()));
    }
    live += entries.size() - next;
    for (int row = 0, end = entries.size(); next < end; row++) {
      if (ids[row] == next) {
        int group = groups[offset + row];
        earlier[next] = last[group];
        last[group] = next++;
        sizes[group]++;
      }
    }
  }

  /** Returns the rows of some groups, one group after another. */
  private Batch rowsOf(int[] groups, int from, int to) {
    int[] ids = new int[Arrays.stream(groups, from, to).map(group -> sizes[group]).sum()];
    int place = ids.length;
    for (int i = to - 1; i >= from; i--) {
      for (int left = sizes[groups[i]], entry = last[groups[i]]; left > 0; left--) {
        ids[--place] = entry;
        entry = earlier[entry];
      }
    }
    return entries.keys(ids, ids.length).select(arguments);
  }

  @Override
  public void merge(Accumulator source, int[] sourceGroups, int[] groups, int count) {
    DistinctAccumulator other = (DistinctAccumulator) source;
    for (int from = 0, to = 0; from < count; from = to) {
      // Within one accumulator a step must see the steps before it.
      int rows = 0;
      do {
        rows += other.sizes[sourceGroups[to++]];
      } while (to < count && other != this && rows < Resources.DEFAULT_BATCH_SIZE);
      int[] targets = new int[rows];
      for (int i = from, place = 0; i < to; i++) {
        int size = other.sizes[sourceGroups[i]];
        Arrays.fill(targets, place, place + size, groups[i]);
        place += size;
      }
      add(other.rowsOf(sourceGroups, from, to), targets, 0);
    }
  }

  @Override
  public void reset(int from, int to) {
    live -= Arrays.stream(sizes, from, to).sum();
    Arrays.fill(sizes, from, to, 0);
    Arrays.fill(tokens, from, to, 0);
    if (entries.size() - live > Math.max(FEWEST_DROPPED, Math.max(live, tokens.length))) {
      DistinctAccumulator kept =
          new DistinctAccumulator(function, keyTypes.subList(1, keyTypes.size()));
      kept.ensureCapacity(tokens.length);
      int[] all = IntStream.range(0, tokens.length).toArray();
      kept.merge(this, all, all, all.length);
      entries = kept.entries;
      earlier = kept.earlier;
      tokens = kept.tokens;
      last = kept.last;
      sizes = kept.sizes;
    }
  }

  @Override
  public Vector results(int[] groups, int count) {
    VectorBuilder output = new VectorBuilder(function.type(), count);
    for (int i = 0; i < count; i++) {
      output.add(function.apply(rowsOf(groups, i, i + 1)));
    }
    return output.build();
  }

  @Override
  public long bytes() {
    return entries.bytes()
        + (long) Integer.BYTES * earlier.length
        + 2L * Long.BYTES * tokens.length;
  }
}
