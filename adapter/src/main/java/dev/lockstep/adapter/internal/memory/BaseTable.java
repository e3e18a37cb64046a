package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.MemoryBudget;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A table that holds rows: an ordinary one, or the child of a supertable. */
public final class BaseTable implements MemoryTable {
  private static final int EMPTY_BYTES = 512;

  private final String name;
  private final TableLayout layout;
  private final @Nullable SuperTable parent;
  private final List<@Nullable Object> tags;
  private final @Nullable SeriesIndex series;
  private final List<UniqueKey> uniqueKeys;
  private volatile TableChunks chunks;

  /** Counts the changes, so that a source can tell whether it is current. */
  private volatile long version;

  private @Nullable Source source;

  /** The rows that the change in hand will store. */
  private @Nullable TableChunks prepared;

  private long charged;

  /** Creates an ordinary table. */
  public BaseTable(String name, TableLayout layout) {
    this(name, layout, null, List.of());
  }

  /** Creates a child, which its parent does not read until it is {@link SuperTable#attach}ed. */
  public BaseTable(String name, SuperTable parent, List<@Nullable Object> tags) {
    this(name, parent.layout(), parent, tags);
  }

  private BaseTable(
      String name, TableLayout layout, @Nullable SuperTable parent, List<@Nullable Object> tags) {
    this.name = name;
    this.layout = layout;
    this.parent = parent;
    this.tags = Collections.unmodifiableList(new ArrayList<>(tags));
    this.chunks = new TableChunks(List.of(), layout.timeColumn());
    this.series = SeriesIndex.isNeededBy(layout) ? new SeriesIndex(layout) : null;
    this.uniqueKeys =
        layout.rules().uniqueKeys().stream().map(key -> new UniqueKey(name, layout, key)).toList();
    for (int i = 0; i < tags.size(); i++) {
      DeclaredColumn field = layout.fields().get(layout.storedWidth() + i);
      if (field.rules().unsignedBits() > 0) {
        VectorBuilder value = new VectorBuilder(field.type(), 1);
        value.add(tags.get(i));
        RowEncoder.check(name, field, value.build());
      }
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public TableLayout layout() {
    return layout;
  }

  public @Nullable SuperTable parent() {
    return parent;
  }

  public List<@Nullable Object> tags() {
    return tags;
  }

  /** Returns the value that every row has in a column that is not stored. */
  @Nullable Object constant(int column) {
    int tag = column - layout.storedWidth();
    return tag < tags.size() ? tags.get(tag) : name;
  }

  /** Throws if new rows repeat a stored key: the usual refusal, which leaves nothing to undo. */
  void check(List<TableChange.Insertion> insertions, ChangeMemory memory) {
    for (UniqueKey key : uniqueKeys) {
      key.restore(chunks, memory);
      insertions.forEach(insertion -> insertion.chunks().forEach(key::check));
    }
  }

  /** Builds the rows that {@link #store} will show, and takes the insertions' chunks for it. */
  void prepare(List<TableChange.Insertion> insertions, ChangeMemory memory) {
    TableChunks next = chunks;
    if (series != null) {
      series.restore(next, memory);
    }
    for (TableChange.Insertion insertion : insertions) {
      long rows = next.size();
      for (int left = insertion.chunks().size(); left > 0; left--) {
        Batch chunk = insertion.chunks().remove();
        uniqueKeys.forEach(key -> key.add(chunk, memory));
        insertion.chunks().add(series == null ? chunk : series.add(chunk, memory));
        rows += chunk.size();
      }
      if (rows > next.size()) {
        next = new ChunkMerge(layout, next, insertion, memory).merge();
      }
      if (next.size() < rows) {
        layout.memory().noteLostRows();
      }
    }
    prepared = next;
  }

  /** Shows the prepared rows. */
  synchronized void store() {
    uniqueKeys.forEach(UniqueKey::store);
    if (series != null) {
      series.store();
    }
    if (prepared != null && prepared != chunks) {
      show(prepared);
    }
    prepared = null;
  }

  /** Forgets the prepared rows, and any index that has heard of them. */
  void abandon(MemoryBudget budget) {
    prepared = null;
    uniqueKeys.forEach(UniqueKey::abandon);
    if (series != null) {
      series.abandon();
    }
    if (charged > 0) {
      charge(budget);
    }
  }

  synchronized void show(TableChunks rows) {
    chunks = rows;
    source = null;
    long next = version + 1;
    version = next;
    if (parent != null) {
      parent.changed();
    }
  }

  TableChunks chunks() {
    return chunks;
  }

  @Override
  public synchronized Source source() {
    if (source == null) {
      long seen = version;
      Map<Integer, Vector> attributes = series == null ? Map.of() : series.attributes();
      source = new StoredSource(this, chunks, attributes, () -> version == seen);
    }
    return source;
  }

  @Override
  public long bytes() {
    return ownBytes() + (parent == null ? layout.memory().dictionaryBytes() : 0);
  }

  private long ownBytes() {
    long total = EMPTY_BYTES + chunks.bytes() + (series == null ? 0 : series.bytes());
    for (UniqueKey key : uniqueKeys) {
      total += key.bytes();
    }
    return total;
  }

  @Override
  public void charge(MemoryBudget budget) {
    long bytes = ownBytes();
    layout.memory().charge(budget, charged == 0 ? 1 : 0, bytes - charged);
    charged = bytes;
  }

  @Override
  public void release(MemoryBudget budget) {
    if (charged > 0) {
      layout.memory().charge(budget, -1, -charged);

      charged = 0;
    }
  }
}
