package dev.lockstep.adapter.internal.io;

/** Something wrong in a file. Its place is found only when it is told, since that takes a pass. */
public interface Flaw {
  /** Returns the file and the line. */
  String place();

  /** Returns what is there: a value, or the fault of a row. */
  String text();
}
