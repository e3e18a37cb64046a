package dev.lockstep.adapter.internal.arrow;

import dev.lockstep.engine.Type;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A column of an Arrow file that has one value a row.
 *
 * @param structs the slots of the structs that it lies in, whose NULLs are its own too
 * @param storage how its values are stored, in the dictionary if it has one
 */
record ArrowField(
    String name, Slot slot, List<Slot> structs, Storage storage, @Nullable Encoding dictionary) {

  /**
   * Where a field's node and first buffer lie among those of a message.
   *
   * @param views how many fields before it have buffers whose number varies, and which are not
   *     counted
   */
  record Slot(int node, int buffer, int views) {}

  /** The id of a dictionary, and how the indexes into it are stored. */
  record Encoding(long id, Storage indexes) {}

  /** How the bytes of a value are laid out. */
  enum Layout {
    NOTHING,
    BITS,
    SIGNED,
    UNSIGNED,
    FLOATING,
    DECIMAL,
    /** Milliseconds that are whole days. */
    DATE_MILLIS,
    /** Days and milliseconds, or months, days and nanoseconds. */
    INTERVAL,
    FIXED,
    OFFSETS,
    VIEWS
  }

  /**
   * What stored values stand for.
   *
   * @param width the bytes of a value, an offset or a view
   * @param factor what a whole number is multiplied by to give the ticks of its type
   * @param local whether a timestamp is what some clock showed, not an instant
   */
  record Storage(Type type, Layout layout, int width, long factor, boolean local) {
    Storage(Type type, Layout layout, int width) {
      this(type, layout, width, 1, false);
    }
  }

  Type type() {
    return storage.type();
  }

  /** Returns the one column of the messages that hold its dictionary. */
  ArrowField ofDictionary() {
    return new ArrowField(name, new Slot(0, 0, 0), List.of(), storage, null);
  }
}
