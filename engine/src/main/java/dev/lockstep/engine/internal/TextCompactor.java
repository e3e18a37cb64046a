package dev.lockstep.engine.internal;

import dev.lockstep.engine.Dictionary;
import dev.lockstep.engine.TextVector;
import java.util.Arrays;

/** Finds the strings that some rows use, at a cost that does not depend on their dictionary. */
public final class TextCompactor {
  private static final int MIXER = 0x9E3779B9;

  private TextCompactor() {}

  /** Returns the same rows with a dictionary that holds nothing else. */
  public static TextVector compact(TextVector text) {
    int[] codes = new int[text.size()];
    return new TextVector(
        codes, Dictionary.ofDistinct(renumber(text, codes)), text.nulls(), text.size());
  }

  /** Returns the empty string and the others that are in use, and writes each row's index there. */
  public static String[] renumber(TextVector text, int[] indexes) {
    Dictionary dictionary = text.dictionary();
    int[] codes = text.codes();
    boolean[] nulls = text.nulls();
    int most = Math.min(text.size(), dictionary.size()) + 1;
    int[] slots = new int[4 * Integer.highestOneBit(most)];
    int shift = Integer.numberOfLeadingZeros(slots.length - 1);
    int[] used = new int[most];
    int count = 1;
    for (int row = 0; row < text.size(); row++) {
      int code = nulls != null && nulls[row] ? 0 : codes[row];
      int slot = (code * MIXER) >>> shift;
      while (slots[slot] != 0 && used[slots[slot]] != code) {
        slot = (slot + 1) & (slots.length - 1);
      }
      if (slots[slot] == 0 && code != 0) {
        used[count] = code;
        slots[slot] = count++;
      }
      indexes[row] = slots[slot];
    }
    String[] strings = new String[count];
    Arrays.setAll(strings, index -> dictionary.get(used[index]));
    return strings;
  }
}
