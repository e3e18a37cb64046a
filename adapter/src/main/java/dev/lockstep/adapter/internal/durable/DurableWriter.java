package dev.lockstep.adapter.internal.durable;

import dev.lockstep.adapter.ScanRequest;
import dev.lockstep.adapter.SinkWriter;
import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.internal.io.BatchSizes;
import dev.lockstep.adapter.internal.io.FileErrors;
import dev.lockstep.adapter.internal.io.FileStamp;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Readers;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.engine.internal.sort.RowOrder;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Adds one statement's rows to a durable table. A few rows are held until the commit, and then
 * written together with those of the last file. Many go to a draft as they come, without the lock.
 */
final class DurableWriter implements SinkWriter {
  /**
   * A file with this many values is large enough that opening it costs little beside reading it,
   * and still small enough to rewrite in a few milliseconds.
   */
  private static final long SMALL_VALUES = 1 << 18;

  private final DurableTable table;
  private final TableFolder folder;
  private final Runnable checkCancelled;
  private final List<Column> columns;
  private final List<Batch> held = new ArrayList<>();
  private long heldValues;
  private long heldTextBytes;
  private @Nullable PartDraft draft;

  DurableWriter(DurableTable table, Runnable checkCancelled) {
    this.table = table;
    this.folder = table.folder();
    this.checkCancelled = checkCancelled;
    this.columns = table.definition().storedColumns();
  }

  @Override
  public void write(Batch rows) {
    held.add(rows);
    if (draft == null) {
      heldValues += (long) rows.size() * rows.width();
      heldTextBytes += Arrays.stream(BatchSizes.ofVariableParts(rows)).sum();
      if (heldValues < SMALL_VALUES && heldTextBytes < BatchSizes.MOST_BYTES) {
        return;
      }
    }
    try {
      if (draft == null) {
        FolderLock.run(folder.path(), checkCancelled, this::startDraft);
      }
      flush();
    } catch (IOException e) {
      throw FileErrors.unwritable(folder.path(), e);
    }
  }

  @Override
  public void commit() {
    try {
      if (draft != null) {
        draft.finish();
      }
      FolderLock.run(folder.path(), checkCancelled, this::publish);
    } catch (IOException e) {
      throw FileErrors.unwritable(folder.path(), e);
    }
  }

  private void publish() throws IOException {
    if (!table.isCurrent()) {
      throw new IOException("the table was replaced while the statement ran");
    }
    NavigableSet<Long> parts = listAndSweep();
    long number = parts.isEmpty() ? 1 : parts.last() + 1;
    if (draft == null) {
      if (!parts.isEmpty() && heldValues == 0) {
        return;
      }
      if (!parts.isEmpty() && takeRowsOf(parts.last())) {
        number = parts.last();
      }
      draft = new PartDraft(folder.path(), columns);
      flush();
      draft.finish();
    }
    draft.publish(folder.part(number));
  }

  /** Dead writers' drafts go first, since they may be what fills the disk. */
  private NavigableSet<Long> listAndSweep() {
    TableFolder.Listing listing = folder.list();
    listing.drafts().forEach(PartDraft::sweep);
    return listing.parts();
  }

  private void startDraft() throws IOException {
    listAndSweep();
    draft = new PartDraft(folder.path(), columns);
  }

  private void flush() throws IOException {
    for (Batch rows : held) {
      Objects.requireNonNull(draft).write(rows);
    }
    held.clear();
  }

  /** Puts the last file's rows before the held ones, and returns true, if that file is small. */
  private boolean takeRowsOf(long last) {
    FileStamp copy = folder.copyIfUnsealed(last);
    Source source = copy == null ? null : table.open(List.of(copy));
    if (source == null || source.rowCount() * columns.size() >= SMALL_VALUES) {
      return false;
    }
    List<Batch> earlier = new ArrayList<>();
    try (BatchReader reader = source.read(new WholeScan(columns.size(), checkCancelled))) {
      Readers.iterator(reader).forEachRemaining(earlier::add);
    }
    boolean isLate = !earlier.isEmpty() && startsBeforeEndOf(earlier.get(earlier.size() - 1));
    held.addAll(0, earlier);
    if (isLate) {
      List<Type> types = columns.stream().map(Column::type).toList();
      Batch all = Readers.combine(types, held);
      int[] order =
          RowOrder.ascending(types, List.of(table.sortColumn())).sort(all, checkCancelled);
      held.clear();
      held.add(all.gather(order, all.size()));
    }
    return true;
  }

  private boolean startsBeforeEndOf(Batch earlier) {
    int time = table.sortColumn();
    return time >= 0
        && ((LongVector) held.get(0).column(time)).values()[0]
            < ((LongVector) earlier.column(time)).values()[earlier.size() - 1];
  }

  @Override
  public void close() {
    if (draft != null) {
      draft.close();
    }
  }

  private record WholeScan(int width, Runnable check) implements ScanRequest {
    @Override
    public List<Integer> columns() {
      return IntStream.range(0, width).boxed().toList();
    }

    @Override
    public TimeRange range() {
      return TimeRange.ALL;
    }

    @Override
    public Map<Integer, Set<Object>> keys() {
      return Map.of();
    }

    @Override
    public int batchSize() {
      return Resources.DEFAULT_BATCH_SIZE;
    }

    @Override
    public int threads() {
      return 1;
    }

    @Override
    public void checkCancelled() {
      check.run();
    }
  }
}
