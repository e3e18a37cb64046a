package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.Flaw;
import java.util.List;
import java.util.Map;

/** A source whose columns were worked out from its data, and which can account for that. */
public interface InferredSource extends Source {
  /** Returns whether the time column is made from the others. It is then the last, and hidden. */
  boolean hidesTime();

  /** Returns this source without a hidden time, for a planner that cannot hide a column. */
  Source withoutHiddenTime();

  /** Returns what a user should know of the rows, such as that some were skipped. */
  List<String> warnings();

  /** Returns the values that have made columns of numbers into text, by the names of those. */
  Map<String, Flaw> causesOfText();
}
