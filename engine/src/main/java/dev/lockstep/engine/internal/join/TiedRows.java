package dev.lockstep.engine.internal.join;

import static dev.lockstep.engine.internal.join.RetainedRows.NONE;

import java.util.Arrays;

/** Rows of one time that wait to be taken, either in their order or in the order of one key's. */
final class TiedRows {
  private long[] references = {};
  private int[] ids = {};

  /** The index of the next row with the same key, or 0; rows are counted from 1. */
  private int[] successors = {};

  /** By key id plus 1, its first and last waiting rows; the first is 0 if there are none. */
  private int[] firsts = {};

  private int[] lasts = {};
  private int size;
  private int waiting;
  private int passed;

  boolean isEmpty() {
    return waiting == 0;
  }

  /** Returns the references of the waiting rows, among NONEs, for a store to rewrite. */
  long[] references() {
    return references;
  }

  long bytes() {
    return 16L * references.length + 8L * firsts.length;
  }

  /** Adds a row. All rows are added before any is taken. */
  void add(int id, long reference) {
    if (waiting == 0) {
      Arrays.fill(references, 0, Math.min(size + 1, references.length), NONE);
      size = 0;
      passed = 0;
    }
    int index = ++size;
    references = LatestRows.withRoom(references, index + 1);
    if (ids.length < references.length) {
      ids = Arrays.copyOf(ids, references.length);
      successors = Arrays.copyOf(successors, references.length);
    }
    if (firsts.length <= id + 1) {
      firsts = Arrays.copyOf(firsts, 2 * (id + 2));
      lasts = Arrays.copyOf(lasts, firsts.length);
    }
    references[index] = reference;
    ids[index] = id;
    successors[index] = 0;
    if (firsts[id + 1] == 0) {
      firsts[id + 1] = index;
    } else {
      successors[lasts[id + 1]] = index;
    }
    lasts[id + 1] = index;
    waiting++;
  }

  /** Takes the first waiting row of a key, and returns its reference or NONE. */
  long takeFirstOf(int id) {
    int index = id + 1 < firsts.length ? firsts[id + 1] : 0;
    if (index == 0) {
      return NONE;
    }
    firsts[id + 1] = successors[index];
    waiting--;
    return references[index];
  }

  /** Takes the first waiting row, and returns its index. */
  int takeFirst() {
    do {
      passed++;
    } while (firsts[ids[passed] + 1] != passed);
    takeFirstOf(ids[passed]);
    return passed;
  }

  int id(int index) {
    return ids[index];
  }

  long reference(int index) {
    return references[index];
  }
}
