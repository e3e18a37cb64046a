package dev.lockstep.engine.internal.over;

/** Remembers the last frame, to recognise one that extends it. */
final class ExtendedFrames {
  private int start = -1;
  private int end;

  /** Returns the end of the last frame if the cursor's frame begins with it, else -1. */
  int advance(Frame.Cursor cursor) {
    boolean whole = cursor.pieces == 1;
    int known = whole && cursor.starts[0] == start && cursor.ends[0] >= end ? end : -1;
    start = whole ? cursor.starts[0] : -1;
    end = cursor.ends[0];
    return known;
  }
}
