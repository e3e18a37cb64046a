package dev.lockstep.adapter.internal.memory;

import dev.lockstep.adapter.Source;
import dev.lockstep.engine.internal.MemoryBudget;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A table whose rows are those of its children, each with the child's tags. */
public final class SuperTable implements MemoryTable {
  private final String name;
  private final TableLayout layout;
  private final Map<String, BaseTable> children = new LinkedHashMap<>();
  private final AtomicLong changes = new AtomicLong();
  private volatile @Nullable Source source;
  private boolean isCharged;

  public SuperTable(String name, TableLayout layout) {
    this.name = name;
    this.layout = layout;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public TableLayout layout() {
    return layout;
  }

  /** Returns the children, oldest first. */
  public synchronized List<BaseTable> children() {
    return List.copyOf(children.values());
  }

  /** Adds a child, in the place of any with the same name. */
  public synchronized void attach(BaseTable child) {
    children.put(child.name(), child);
    changed();
  }

  /** Removes a child, unless another has taken its place. */
  public synchronized void detach(BaseTable child) {
    children.remove(child.name(), child);
    changed();
  }

  void changed() {
    changes.incrementAndGet();
    source = null;
  }

  @Override
  public synchronized Source source() {
    Source current = source;
    if (current == null || !current.isCurrent()) {
      long seen = changes.get();
      List<MergedSource.Child> filled =
          children.values().stream()
              .map(child -> new MergedSource.Child(child, child.chunks()))
              .filter(child -> child.rows().size() > 0)
              .toList();
      current = new MergedSource(layout, filled, () -> changes.get() == seen);
      source = current;
    }
    return current;
  }

  @Override
  public long bytes() {
    return layout.memory().dictionaryBytes();
  }

  @Override
  public void charge(MemoryBudget budget) {
    layout.memory().charge(budget, isCharged ? 0 : 1, 0);
    isCharged = true;
  }

  @Override
  public void release(MemoryBudget budget) {
    children().forEach(child -> child.release(budget));
    layout.memory().charge(budget, isCharged ? -1 : 0, 0);
    isCharged = false;
  }
}
