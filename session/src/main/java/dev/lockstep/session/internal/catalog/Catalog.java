package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.catalog.FileAccess;
import dev.lockstep.adapter.internal.catalog.LockstepSchema;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.TableChange;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.MemoryBudget;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.StampedLock;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.calcite.jdbc.CalciteSchema;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.lookup.LikePattern;
import org.jspecify.annotations.Nullable;

/**
 * All the schemas that some connections share: Lockstep's own databases, and whatever a Calcite
 * model or host adds.
 *
 * <p>Statements that write run one at a time, and make their changes visible in one short step. A
 * query takes its tables' sources between two such steps, and then runs without any lock.
 */
public final class Catalog {

  private final CalciteSchema host;
  private final MemoryBudget budget;
  private final Map<String, Database> databases =
      new ConcurrentSkipListMap<>(String.CASE_INSENSITIVE_ORDER);
  private final WritersLock writers = new WritersLock();
  private final StampedLock visibility = new StampedLock();
  private volatile Object generation = new Object();
  private volatile UnaryOperator<Source> copier = UnaryOperator.identity();

  /** The writer's means of stopping, and the changes that it has begun. */
  private Cancellation writerCancellation = new Cancellation(Duration.ZERO);

  private final List<TableChange> changes = new ArrayList<>();

  /** Creates a catalog over the schemas of a Calcite root schema, if there is one. */
  public Catalog(@Nullable SchemaPlus host, MemoryBudget budget) {
    this.budget = budget;
    this.host =
        host == null ? CalciteSchema.createRootSchema(false, false) : CalciteSchema.from(host);
  }

  /** Has queries read each table in memory from a copy, so that tests can try other storage. */
  public void readTablesThrough(UnaryOperator<Source> newCopier) {
    copier = newCopier;
    generation = new Object();
  }

  Source sourceOf(MemoryTable table) {
    return copier.apply(table.source());
  }

  CalciteSchema host() {
    return host;
  }

  /** Returns an object that is replaced whenever a database comes or goes. */
  Object generation() {
    return generation;
  }

  /** Returns the database with a name, or null if there is none or another adapter has it. */
  public @Nullable Database database(String name) {
    Database own = databases.get(name);
    if (own != null) {
      return own;
    }
    CalciteSchema schema = host.getSubSchema(name, false);
    return schema != null && schema.schema instanceof LockstepSchema ours
        ? ModelDatabase.of(ours)
        : null;
  }

  /** Returns the narrowest access to files that any of a model's schemas asks for. */
  public FileAccess fileAccess() {
    FileAccess access = FileAccess.ALL;
    for (String name : host.subSchemas().getNames(LikePattern.any())) {
      CalciteSchema schema = host.getSubSchema(name, true);
      if (schema != null && schema.schema instanceof LockstepSchema ours) {
        access = access.narrower(ours.fileAccess());
      }
    }
    return access;
  }

  /** Returns the name of a schema of any adapter as it is spelled, or null if there is none. */
  public @Nullable String schemaName(String name) {
    Database own = databases.get(name);
    if (own != null) {
      return own.name();
    }
    CalciteSchema schema = host.getSubSchema(name, false);
    return schema == null ? null : schema.name;
  }

  /** Returns the names of all schemas, in order. */
  public List<String> schemaNames() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(databases.keySet());
    names.addAll(host.subSchemas().getNames(LikePattern.any()));
    return List.copyOf(names);
  }

  public List<Database> databases() {
    List<Database> all = new ArrayList<>();
    for (String name : schemaNames()) {
      Database database = database(name);
      if (database != null) {
        all.add(database);
      }
    }
    return all;
  }

  public void add(Database database) {
    publish(
        () -> {
          databases.put(database.name(), database);
          generation = new Object();
        });
  }

  public void remove(Database database) {
    publish(
        () -> {
          databases.remove(database.name());
          generation = new Object();
        });
    release(database);
  }

  /** Stops counting the tables against the budget, once no statement will use them again. */
  public void releaseTables() {
    databases().forEach(this::release);
  }

  private void release(Database database) {
    for (Relation relation : database.relations()) {
      if (relation instanceof Relation.InMemory stored) {
        stored.table().release(budget);
      }
    }
  }

  /**
   * Runs work, such as planning, that must see the tables as of one moment. The first try takes no
   * lock, since surveying a large file would hold up every writer; if a change came between, the
   * work is done again.
   */
  public <T> T reading(Supplier<T> work) {
    long stamp = visibility.tryOptimisticRead();
    try {
      T result = work.get();
      if (visibility.validate(stamp)) {
        return result;
      }
    } catch (RuntimeException e) {
      if (visibility.validate(stamp)) {
        throw e;
      }
    }
    stamp = visibility.readLock();
    try {
      return work.get();
    } finally {
      visibility.unlockRead(stamp);
    }
  }

  /** Runs a statement that writes, once no other does, and abandons what it has not committed. */
  public <T> T writing(Cancellation cancellation, Supplier<T> work) {
    return writers.run(
        cancellation,
        () -> {
          writerCancellation = cancellation;
          try {
            return work.get();
          } finally {
            changes.forEach(TableChange::close);
            changes.clear();
          }
        });
  }

  TableChange beginChange() {
    TableChange change = new TableChange(budget, writerCancellation::check);
    changes.add(change);
    return change;
  }

  MemoryBudget budget() {
    return budget;
  }

  public WritersLock writers() {
    return writers;
  }

  /** Makes changes visible. A statement that has been stopped fails here, before any is made. */
  void publish(Runnable changes) {
    Lock exclusive = visibility.asWriteLock();
    writers.alsoAcquire(exclusive);
    try {
      changes.run();
    } finally {
      exclusive.unlock();
    }
  }
}
