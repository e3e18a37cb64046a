package dev.lockstep.adapter.internal.text;

import dev.lockstep.adapter.internal.io.Flaw;

/** A cell or a row to point at in a message. */
record TextFlaw(TextStream file, long offset, String text) implements Flaw {
  @Override
  public String place() {
    return file.place(offset);
  }
}
