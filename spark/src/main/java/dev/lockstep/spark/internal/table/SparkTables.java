package dev.lockstep.spark.internal.table;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tables that a query can name. */
public interface SparkTables {
  @Nullable SparkTableShape find(List<String> name);

  /** Returns whether a name is that of a catalog or a database. */
  boolean isNamespace(List<String> name);

  /** Returns the tables that an earlier planning of the same query found. */
  static SparkTables of(Map<List<String>, SparkTableShape> found) {
    return new SparkTables() {
      @Override
      public @Nullable SparkTableShape find(List<String> name) {
        return found.get(name);
      }

      @Override
      public boolean isNamespace(List<String> name) {
        return found.keySet().stream()
            .anyMatch(
                table -> table.size() > name.size() && table.subList(0, name.size()).equals(name));
      }
    };
  }
}
