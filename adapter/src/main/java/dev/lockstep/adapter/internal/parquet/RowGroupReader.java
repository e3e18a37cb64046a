package dev.lockstep.adapter.internal.parquet;

import com.google.common.collect.Range;
import com.google.common.collect.RangeSet;
import dev.lockstep.adapter.internal.io.MalformedFile;
import dev.lockstep.adapter.internal.io.StableFile;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.internal.time.Values;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.jspecify.annotations.Nullable;

/**
 * Reads the columns of one row group in step. It passes over the rows that page indexes have ruled
 * out, and of the others decodes only those that pass the filters on dictionaries.
 */
final class RowGroupReader implements BatchReader {
  private final StableFile file;
  private final List<Part> parts;
  private final long groupRows;
  private final int batchSize;
  private final Queue<Range<Long>> unwanted;

  /** For each column, whether its filter reads the rows in hand. */
  private final boolean[] filtering;

  private int[] selected = {};
  private long position;

  /** The column that is being read, for the message of a fault. */
  private int current;

  /** One column. */
  record Part(String name, ChunkReader reader, @Nullable DictionaryFilter filter) {}

  RowGroupReader(
      StableFile file, List<Part> parts, long groupRows, int batchSize, RangeSet<Long> unwanted) {
    this.file = file;
    this.parts = parts;
    this.groupRows = groupRows;
    this.batchSize = batchSize;
    this.unwanted = new ArrayDeque<>(unwanted.asRanges());
    this.filtering = new boolean[parts.size()];
  }

  @Override
  public @Nullable Batch next() {
    Batch batch = null;
    try {
      while (batch == null && position < groupRows) {
        batch = step();
      }
    } catch (MalformedFile e) {
      throw file.malformed(
          e.problem() + " (column " + Values.quote(parts.get(current).name()) + ")");
    }
    file.confirm();
    return batch;
  }

  /** Moves past some rows, and returns those of them that may be wanted, or null if none is. */
  private @Nullable Batch step() {
    long most = (unwanted.isEmpty() ? groupRows : unwanted.element().lowerEndpoint()) - position;
    if (most == 0) {
      skip(unwanted.remove().upperEndpoint() - position);
      return null;
    }
    int rows = (int) Math.min(most, batchSize);
    boolean anyFilter = false;
    for (current = 0; current < parts.size(); current++) {
      DictionaryFilter filter = parts.get(current).filter();
      int reach = filter == null ? 0 : filter.reach();
      if (filter != null && reach > 0 && filter.rejectsAll()) {
        skip(Math.min(most, reach));
        return null;
      }
      filtering[current] = reach > 0;
      anyFilter |= reach > 0;
      rows = reach > 0 ? Math.min(rows, reach) : rows;
    }
    position += rows;
    if (anyFilter) {
      return readSelected(rows);
    }
    Vector[] vectors = new Vector[parts.size()];
    for (current = 0; current < vectors.length; current++) {
      vectors[current] = parts.get(current).reader().read(rows);
    }
    return new Batch(rows, vectors);
  }

  private @Nullable Batch readSelected(int rows) {
    selected = selected.length < rows ? new int[rows] : selected;
    int count = rows;
    for (current = 0; current < parts.size(); current++) {
      DictionaryFilter filter = parts.get(current).filter();
      filtering[current] &= count > 0;
      if (filter != null && filtering[current]) {
        int before = count;
        count = filter.select(rows, selected, count);
        if (count > before - before / 8 && before >= batchSize / 2) {
          filter.abandon();
        }
      }
    }
    Vector[] vectors = new Vector[parts.size()];
    for (current = 0; current < vectors.length; current++) {
      DictionaryFilter filter = filtering[current] ? parts.get(current).filter() : null;
      ChunkReader reader = parts.get(current).reader();
      if (count > 0) {
        vectors[current] =
            filter == null ? reader.read(rows, selected, count) : filter.values(selected, count);
      } else if (filter == null) {
        reader.skip(rows);
      }
    }
    return count == 0 ? null : new Batch(count, vectors);
  }

  private void skip(long rows) {
    position += rows;
    parts.forEach(part -> part.reader().skip(rows));
  }
}
