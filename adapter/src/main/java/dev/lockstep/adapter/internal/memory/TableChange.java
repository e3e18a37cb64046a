package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.internal.Footprint;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The rows that one statement adds to any number of tables. Collect them, {@link #prepare}, {@link
 * #store}, and close it in any case. Everything that needs memory or can fail comes before storing,
 * which only swaps references; closing without it leaves the tables and the budget as they were.
 */
public final class TableChange implements AutoCloseable {
  private final MemoryBudget budget;
  private final ChangeMemory memory;
  private final Map<BaseTable, List<Part>> parts = new LinkedHashMap<>();

  /** The sizes that the dictionaries had before this change. */
  private final Map<FamilyMemory, int[]> savepoints = new LinkedHashMap<>();

  private final List<MemoryTable> made = new ArrayList<>();

  /** Takes the {@linkplain #encoder encoded} rows of one list of columns for one table. */
  public static final class Part {
    private final ChunkPacker packer;
    private final Set<Integer> omitted;

    private Part(TableLayout layout, Set<Integer> omitted) {
      this.packer = new ChunkPacker(layout.storedTypes());
      this.omitted = omitted;
    }

    public void add(Batch rows) {
      packer.add(rows);
    }

    public void add(Batch rows, int row) {
      packer.add(rows, row);
    }
  }

  /** Some chunks for one table, which leave the same columns as they are in a duplicate. */
  record Insertion(Deque<Batch> chunks, Set<Integer> omitted) {}

  public TableChange(MemoryBudget budget, Runnable checkCancelled) {
    this.budget = budget;
    this.memory = new ChangeMemory(budget, checkCancelled);
  }

  /** Reserves for an empty table, which counts against the budget once this is stored. */
  public void add(MemoryTable table) {
    memory.reserve(table.bytes());
    made.add(table);
  }

  /** Returns a step that checks rows, reserves for them, and gives them as a table keeps them. */
  public UnaryOperator<Batch> encoder(MemoryTable table) {
    TableLayout layout = table.layout();
    FamilyMemory family = layout.memory();
    savepoints.computeIfAbsent(family, FamilyMemory::beginChange);
    RowEncoder encoder = new RowEncoder(table.name(), layout);
    return rows -> {
      long stringsBefore = family.dictionaryBytes();
      memory.makeRoom(family.dictionaryGrowth(rows.size()));
      Batch encoded = encoder.encode(rows);
      memory.reserve(Footprint.arrayBytes(encoded) + family.dictionaryBytes() - stringsBefore);
      return encoded;
    };
  }

  /** Starts the rows that an INSERT without the omitted columns has for a table. */
  public Part into(BaseTable table, Set<Integer> omitted) {
    boolean matters = table.layout().rules().duplicates() == Duplicates.SET_NAMED;
    Set<Integer> skipped = matters ? omitted : Set.of();
    Part part = new Part(table.layout(), skipped);
    parts.computeIfAbsent(table, key -> new ArrayList<>()).add(part);
    return part;
  }

  /** Builds each table's next rows and indexes, or throws if a table refuses or memory is short. */
  public void prepare() {
    Map<BaseTable, List<Insertion>> insertions = new LinkedHashMap<>();
    parts.forEach((table, list) -> insertions.put(table, finish(list)));
    insertions.forEach((table, list) -> table.check(list, memory));
    insertions.forEach((table, list) -> table.prepare(list, memory));
  }

  private static List<Insertion> finish(List<Part> list) {
    List<Insertion> insertions = new ArrayList<>();
    Insertion last = null;
    for (Part part : list) {
      if (last == null || !last.omitted().equals(part.omitted)) {
        last = new Insertion(new ArrayDeque<>(), part.omitted);
        insertions.add(last);
      }
      last.chunks().addAll(part.packer.finish());
    }
    return insertions;
  }

  /** Makes the prepared rows the tables' own. */
  public void store() {

    for (BaseTable table : parts.keySet()) {
      table.store();
      table.charge(budget);
    }
    parts.clear();
    for (MemoryTable table : made) {
      table.charge(budget);
    }
    savepoints.keySet().forEach(FamilyMemory::endChange);
    savepoints.clear();
    memory.close();
  }

  /** Returns the tables that are given rows. */
  public List<MemoryTable> tables() {
    return List.copyOf(parts.keySet());
  }

  @Override
  public void close() {
    try (memory) {
      for (Map.Entry<BaseTable, List<Part>> entry : parts.entrySet()) {
        entry.getValue().clear();
        entry.getKey().abandon(budget);
      }
      parts.clear();
    } finally {
      savepoints.forEach(FamilyMemory::abandonChange);
      savepoints.clear();
    }
  }
}
