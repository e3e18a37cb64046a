package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A table that holds rows: an ordinary one, or the child of a supertable. */
public final class BaseTable implements MemoryTable {
  private static final int EMPTY_BYTES = 512;

  private final String name;
  private final TableLayout layout;
  private final @Nullable SuperTable parent;
  private final List<@Nullable Object> tags;
  private final TableRows store;
  private final @Nullable SeriesIndex series;
  private final List<UniqueKey> uniqueKeys;
  private volatile long rowsWritten;
  private long bytes = EMPTY_BYTES;
  private @Nullable Source source;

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
    this.store = new TableRows(layout);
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

  /** Throws if the table would refuse these encoded rows. */
  synchronized void check(List<Batch> batches) {
    uniqueKeys.forEach(key -> key.check(batches));
  }

  /** Adds encoded and checked rows from an INSERT that did not name the omitted columns. */
  synchronized void append(Batch rows, Set<Integer> omitted) {
    uniqueKeys.forEach(key -> key.add(rows));
    Batch stored = series == null ? rows : series.add(rows);
    store.add(stored, omitted);
    bytes += TableLayout.bytesBesideStrings(stored);
    long written = rowsWritten + rows.size();
    rowsWritten = written;
    if (parent != null) {
      parent.changed();
    }
  }

  synchronized TableChunks chunks() {
    return store.settle();
  }

  @Override
  public synchronized Source source() {
    if (source == null || !source.isCurrent()) {
      long written = rowsWritten;
      Map<Integer, Vector> attributes = series == null ? Map.of() : series.attributes();
      source = new StoredSource(this, chunks(), attributes, () -> rowsWritten == written);
    }
    return source;
  }

  @Override
  public synchronized long bytes() {
    return parent == null ? bytes + layout.dictionaryBytes() : bytes;
  }
}
