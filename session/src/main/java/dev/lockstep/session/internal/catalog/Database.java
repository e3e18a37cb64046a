package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.internal.catalog.ReachableFiles;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.statement.MacroDefinition;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * One schema of Lockstep's own: tables and views by name, and perhaps a directory of files. A name
 * that is both hides the file.
 */
public final class Database {
  private final String name;
  private final int timeDigits;
  private final @Nullable Path directory;
  private final Map<String, Relation> relations =
      new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER);

  private volatile Map<String, MacroDefinition> macros = Map.of();

  /** Creates an empty database; with 0 digits, a plain TIMESTAMP has those of the dialect. */
  public Database(String name, int timeDigits, @Nullable Path directory) {
    ReachableFiles.checkDirectory(directory);
    this.name = name;
    this.timeDigits = timeDigits;
    this.directory = directory;
  }

  public String name() {
    return name;
  }

  /** Returns the digits of a plain TIMESTAMP. */
  public int timeDigits(Dialect dialect) {
    return timeDigits > 0 ? timeDigits : dialect.timeDigits();
  }

  /** Returns whether CREATE DATABASE made it, which always settles the digits. */
  public boolean isMadeBySql() {
    return timeDigits > 0;
  }

  public @Nullable Path directory() {
    return directory;
  }

  public @Nullable Relation get(String relationName) {
    return relations.get(relationName);
  }

  /** Returns the relations in order of name. */
  public Collection<Relation> relations() {
    return Collections.unmodifiableCollection(relations.values());
  }

  /** Returns the macros by name, in a map that is replaced whenever one changes. */
  public Map<String, MacroDefinition> macros() {
    return macros;
  }

  /** Defines a macro, or with null removes it. The caller holds the writers' lock. */
  public void setMacro(String macroName, @Nullable MacroDefinition macro) {
    SortedMap<String, MacroDefinition> changed = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    changed.putAll(macros);
    changed.compute(macroName, (key, old) -> macro);
    macros = Collections.unmodifiableMap(changed);
  }

  /** Adds a relation, and returns the one whose place it takes. */
  @Nullable Relation put(Relation relation) {
    return relations.put(relation.name(), relation);
  }

  @Nullable Relation remove(String relationName) {
    return relations.remove(relationName);
  }
}
