package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.adapter.Source;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.calcite.schema.lookup.Named;
import org.jspecify.annotations.Nullable;

/** The tables that a model gives to one schema: those that it lists, and a directory's files. */
public final class ModelTables implements TableFinder {
  private final @Nullable Path directory;
  private final Map<String, ConfiguredTable> configured;
  private final SourceEnvironment environment;

  /** Takes the listed tables by names that ignore case. They hide files with the same names. */
  ModelTables(
      @Nullable Path directory,
      Map<String, ConfiguredTable> configured,
      SourceEnvironment environment) {
    this.directory = directory;
    this.configured = configured;
    this.environment = environment;
  }

  public @Nullable Path directory() {
    return directory;
  }

  public Collection<ConfiguredTable> configured() {
    return Collections.unmodifiableCollection(configured.values());
  }

  /** Returns the settings with which a host's own queries open these tables. */
  public SourceEnvironment environment() {
    return environment;
  }

  @Override
  public Set<String> names() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(configured.keySet());
    names.addAll(ReachableFiles.ofSchema(directory, environment).list().keySet());
    return names;
  }

  @Override
  public boolean isView(String name) {
    return false;
  }

  @Override
  public @Nullable Opened open(String name) {
    ConfiguredTable table = configured.get(name);
    Named<Source> found =
        table == null
            ? ReachableFiles.ofSchema(directory, environment).find(name)
            : new Named<>(table.name(), table.source(environment.zone()));
    return found == null
        ? null
        : new Opened(
            new SourceTable(found.name(), found.entity(), null, environment.zone()),
            found.entity()::isCurrent);
  }
}
