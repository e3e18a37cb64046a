package dev.lockstep.engine;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Strings, as codes into a dictionary. Even a NULL row has a code that the dictionary knows. */
public final class TextVector extends Vector {
  private final int[] codes;
  private final Dictionary dictionary;

  /** Takes over the arrays; {@code nulls} may be null if no row is NULL. */
  public TextVector(int[] codes, Dictionary dictionary, boolean @Nullable [] nulls, int size) {
    super(size, nulls);
    this.codes = codes;
    this.dictionary = dictionary;
  }

  /** Returns the backing array, which must not be changed. */
  public int[] codes() {
    return codes;
  }

  public Dictionary dictionary() {
    return dictionary;
  }

  @Override
  public @Nullable String get(int row) {
    return isNull(row) ? null : dictionary.get(codes[row]);
  }

  @Override
  public TextVector gather(int[] rows, int count) {
    int[] gathered = new int[count];
    int signs = size() > 0 ? 0 : -1;
    for (int i = 0, end = size() > 0 ? count : 0; i < end; i++) {
      int row = rows[i];
      signs |= row;
      gathered[i] = codes[Math.max(0, row)];
    }
    return new TextVector(gathered, dictionary, gatherNulls(rows, count, signs), count);
  }

  @Override
  public TextVector slice(int from, int to) {
    return new TextVector(
        Arrays.copyOfRange(codes, from, to), dictionary, sliceNulls(from, to), to - from);
  }

  @Override
  public long bytes() {
    return bytes(Integer.BYTES)
        + dictionary.bytes() * Math.min(size(), dictionary.size()) / dictionary.size();
  }
}
