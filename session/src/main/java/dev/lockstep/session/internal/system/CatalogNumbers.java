package dev.lockstep.session.internal.system;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;

/**
 * The numbers by which tools refer to schemas and tables. A name keeps its number for as long as it
 * exists, so a tool can use one that an earlier query gave it.
 */
public final class CatalogNumbers {
  /** PostgreSQL's own objects have lower numbers. */
  private static final long FIRST = 16_384;

  /** A table's number is followed by those of its key's index and constraint. */
  private static final int NUMBERS_PER_NAME = 3;

  private final Map<List<String>, Long> numbers = new HashMap<>();
  private long next = FIRST;

  /** Numbers all the names that there are, and forgets any others. */
  synchronized Map<List<String>, Long> assign(List<List<String>> names) {
    numbers.keySet().retainAll(new HashSet<>(names));
    for (List<String> name : names) {
      if (numbers.putIfAbsent(name, next) == null) {
        next += NUMBERS_PER_NAME;
      }
    }
    return Map.copyOf(numbers);
  }
}
