package dev.lockstep.adapter.internal.io;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** Makes the names of a file's columns fit for SQL, where names ignore case. */
public final class ColumnNames {
  /** The most columns that a file may have. */
  public static final int MOST_COLUMNS = 20_000;

  private ColumnNames() {}

  /** Names an unnamed column after its place, and gives a repeated name a number. */
  public static List<String> distinct(List<String> names) {
    Set<String> given = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    given.addAll(names);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    Map<String, Integer> repeats = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    List<String> distinct = new ArrayList<>();
    for (String name : names) {
      String stem = name.isEmpty() ? "column" + distinct.size() : name;
      String candidate = stem;
      while (taken.contains(candidate) || (!candidate.equals(name) && given.contains(candidate))) {
        candidate = stem + "_" + repeats.merge(stem, 1, Integer::sum);
      }
      taken.add(candidate);
      distinct.add(candidate);
    }
    return distinct;
  }
}
