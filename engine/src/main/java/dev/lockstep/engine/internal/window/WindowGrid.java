package dev.lockstep.engine.internal.window;

/**
 * Numbered windows that cover an axis, of times or of row numbers. Neither starts nor ends descend
 * as the numbers rise.
 */
interface WindowGrid {
  long start(long window);

  /** Returns the first position after a window. */
  long end(long window);

  /** Returns the earliest window that holds a position. */
  long firstAt(long position);

  /** Returns the latest window that holds a position. */
  long lastAt(long position);

  /** Returns the number of the following window. */
  default long next(long window) {
    return window + 1;
  }

  /** Windows of {@code size} rows, of which one starts at every {@code step}th row from row 0. */
  record Rows(long size, long step) implements WindowGrid {
    @Override
    public long start(long window) {
      return window * step;
    }

    @Override
    public long end(long window) {
      return start(window) + size;
    }

    @Override
    public long firstAt(long position) {
      return position < size ? 0 : (position - size) / step + 1;
    }

    @Override
    public long lastAt(long position) {
      return position / step;
    }
  }
}
