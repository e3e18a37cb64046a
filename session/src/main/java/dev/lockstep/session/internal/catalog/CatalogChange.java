package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.DictionaryRenewal;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableChange;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.LockstepException.Code;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * What one statement does to the tables. None of it shows until {@link #commit}, and then all of it
 * does; a change that is abandoned leaves no trace. Use it within {@link Catalog#writing}.
 */
public final class CatalogChange {
  private final Catalog catalog;
  private final List<Step> steps = new ArrayList<>();
  private final Map<Database, Map<String, Step>> latestSteps = new HashMap<>();
  private final TableChange rows;

  /** Gives a name to a relation or, with none, frees the name. */
  private record Step(Database database, String name, @Nullable Relation relation) {}

  public CatalogChange(Catalog catalog) {
    this.catalog = catalog;
    this.rows = catalog.beginChange();
  }

  /** Returns what a name will stand for after this change. */
  public @Nullable Relation get(Database database, String name) {
    Step step = latestSteps.getOrDefault(database, Map.of()).get(name);
    return step == null ? database.get(name) : step.relation();
  }

  /** Adds a relation in the place of any with its name. */
  public void put(Database database, Relation relation) {
    add(new Step(database, relation.name(), relation));
  }

  public void put(Database database, MemoryTable table) {
    rows.add(table);
    put(database, new Relation.InMemory(table));
  }

  /** Removes a relation and, if it is a supertable, its children. */
  public void remove(Database database, String name) {
    add(new Step(database, name, null));
  }

  private void add(Step step) {
    steps.add(step);
    latestSteps
        .computeIfAbsent(step.database(), key -> new TreeMap<>(String.CASE_INSENSITIVE_ORDER))
        .put(step.name(), step);
  }

  /** Returns a supertable's child, which is made with the given tags if it does not exist. */
  public BaseTable child(
      Database database, SuperTable parent, String name, List<@Nullable Object> tags) {
    Relation existing = get(database, name);
    if (existing == null) {
      BaseTable child = new BaseTable(name, parent, tags);
      put(database, child);
      return child;
    }
    if (existing instanceof Relation.InMemory stored
        && stored.table() instanceof BaseTable table
        && table.parent() == parent) {
      return table;
    }
    throw new LockstepException(
        Code.INVALID_STATEMENT, name + " exists, and is not a child of " + parent.name());
  }

  /**
   * Returns where to send a table's new rows. They have the layout's stored columns or, for a
   * supertable, all its columns.
   *
   * @param omitted the columns that the statement does not name, and that hold their defaults
   */
  public Consumer<Batch> into(Database database, MemoryTable table, Set<Integer> omitted) {
    UnaryOperator<Batch> encoder = rows.encoder(table);
    if (table instanceof BaseTable base) {
      TableChange.Part part = rows.into(base, omitted);
      return batch -> part.add(encoder.apply(batch));
    }
    SuperTable parent = (SuperTable) table;
    ChildRouter router =
        new ChildRouter(
            parent, (name, tags) -> rows.into(child(database, parent, name, tags), omitted));
    return batch -> router.route(batch, encoder.apply(batch));
  }

  /** Makes the change, or throws and makes none of it. */
  public void commit() {
    rows.prepare();
    List<MemoryTable> touched = new ArrayList<>(rows.tables());
    catalog.publish(
        () -> {
          rows.store();
          steps.forEach(step -> apply(step, touched));
        });
    for (MemoryTable table : touched) {
      DictionaryRenewal.runIfDue(table, catalog.budget(), catalog::publish);
    }
  }

  /** Takes a step, and lists the supertable from which it takes a child. */
  private void apply(Step step, List<MemoryTable> touched) {
    Database database = step.database();
    Relation relation = step.relation();
    Relation old = relation == null ? database.remove(step.name()) : database.put(relation);
    if (tableOf(relation) instanceof BaseTable child && child.parent() != null) {
      child.parent().attach(child);
    }
    if (tableOf(old) instanceof BaseTable child && child.parent() != null) {
      child.parent().detach(child);
      touched.add(child.parent());
    }
    if (old instanceof Relation.InMemory replaced) {
      replaced.table().release(catalog.budget());
    }
    if (tableOf(old) instanceof SuperTable parent) {
      for (BaseTable child : parent.children()) {
        if (tableOf(database.get(child.name())) == child) {
          database.remove(child.name());
        }
      }
    }
  }

  private static @Nullable MemoryTable tableOf(@Nullable Relation relation) {
    return relation instanceof Relation.InMemory stored ? stored.table() : null;
  }
}
