package dev.lockstep.session.internal.catalog;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.memory.BaseTable;
import dev.lockstep.adapter.internal.memory.MemoryTable;
import dev.lockstep.adapter.internal.memory.SuperTable;
import dev.lockstep.adapter.internal.memory.TableLayout;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import java.util.ArrayList;
import java.util.List;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * A row for each child of a supertable, whether or not it has rows: its tags, and then its name.
 */
final class ChildTags implements Source {
  private final List<Column> columns;
  private final Source rows;
  private final Batch tags;

  private ChildTags(MemoryTable table, List<BaseTable> children) {
    TableLayout layout = table.layout();
    columns = Util.skip(layout.columns(), layout.storedWidth());
    rows = table.source();
    BatchBuilder builder =
        new BatchBuilder(columns.stream().map(Column::type).toList(), children.size());
    for (BaseTable child : children) {
      List<@Nullable Object> values = new ArrayList<>(child.tags());
      values.add(child.name());
      builder.addRow(values.toArray());
    }
    tags = builder.build();
  }

  /** Takes a supertable, or one child. */
  static Source of(@Nullable Relation relation, String name) {
    MemoryTable table = relation instanceof Relation.InMemory found ? found.table() : null;
    if (table instanceof SuperTable parent) {
      return new ChildTags(parent, parent.children());
    }
    if (table instanceof BaseTable child && child.parent() != null) {
      return new ChildTags(child, List.of(child));
    }
    throw new LockstepException(
        LockstepException.Code.INVALID_STATEMENT,
        "SELECT TAGS reads a supertable or its child, and " + name + " is neither");
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public BatchReader read(ScanRequest request) {
    List<Batch> batches = new ArrayList<>();
    for (int from = 0; from < tags.size(); from += request.batchSize()) {
      batches.add(
          tags.select(request.columns())
              .slice(from, Math.min(tags.size(), from + request.batchSize())));
    }
    return BatchReader.of(batches);
  }

  @Override
  public boolean isCurrent() {
    return rows.isCurrent();
  }
}
