package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.internal.catalog.ConfiguredTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.dialect.internal.Language;
import java.nio.file.Path;

/** What a name in a database stands for, unless it is a file of the database's directory. */
public sealed interface Relation {
  String name();

  /** A table made by SQL. */
  record InMemory(MemoryTable table) implements Relation {
    @Override
    public String name() {
      return table.name();
    }
  }

  /**
   * The name that CREATE TABLE gave to the durable table in a folder, which may since have gone.
   */
  record Durable(String name, Path folder) implements Relation {}

  /** A table that a model lists. */
  record Configured(ConfiguredTable table) implements Relation {
    @Override
    public String name() {
      return table.name();
    }
  }

  /**
   * A view, which is parsed anew for each query that uses it.
   *
   * @param definition the whole CREATE VIEW statement
   * @param schema where the definition's names are looked up
   */
  record View(String name, String definition, String schema, Language language)
      implements Relation {}
}
