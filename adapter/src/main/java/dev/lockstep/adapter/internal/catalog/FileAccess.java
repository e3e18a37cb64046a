package dev.lockstep.adapter.internal.catalog;

import com.google.common.base.Ascii;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;

/** The values of the property {@code fileAccess}, from the widest to the narrowest. */
public enum FileAccess {
  /** SQL may name any file that the process can reach. */
  ALL,
  /** SQL may name only files within the directory. */
  DIRECTORY,
  /** SQL may name no file. The tables of the directory and the model remain. */
  NONE;

  public static final String PROPERTY = "fileAccess";

  /** Reads the property's text, in any case. */
  public static FileAccess parse(String text) {
    for (FileAccess access : values()) {
      if (Ascii.equalsIgnoreCase(access.name(), text.strip())) {
        return access;
      }
    }
    throw new LockstepException(
        Code.INVALID_VALUE,
        "The property " + PROPERTY + " is '" + text + "', but must be all, directory or none");
  }

  /** Returns whichever of two values allows less. */
  public FileAccess narrower(FileAccess other) {
    return compareTo(other) >= 0 ? this : other;
  }
}
