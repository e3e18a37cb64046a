package dev.lockstep.adapter.internal.file;

import com.google.common.primitives.Ints;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.ValueFilter;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Vector;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file of a table with one more column, the last: the time that a recipe makes from the others.
 */
final class MadeTimeFile extends ForwardingDataFile {
  private final TimeRecipe recipe;
  private final List<Column> columns;

  /** Takes the table's columns with the time already among them. */
  MadeTimeFile(DataFile file, TimeRecipe recipe, List<Column> columns) {
    super(file, columns.size() - 1);
    this.recipe = recipe;
    this.columns = columns;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public @Nullable ZoneId localZone(int column) {
    return column == time && recipe.isLocal() ? recipe.zone() : null;
  }

  @Override
  public Object interpretation(int column) {
    return column == time
        ? List.of(recipe, Arrays.stream(recipe.columns()).mapToObj(file::interpretation).toList())
        : file.interpretation(column);
  }

  @Override
  public long workingBytes(int piece, int[] wanted) {
    return file.workingBytes(piece, Ints.contains(wanted, time) ? withParts(wanted) : wanted);
  }

  @Override
  public Handle open(int[] wanted, int batchSize) {
    return open(wanted, batchSize, List.of());
  }

  @Override
  public Handle open(int[] wanted, int batchSize, List<ValueFilter> filters) {
    List<ValueFilter> stored = filters.stream().filter(filter -> filter.column() != time).toList();
    if (!Ints.contains(wanted, time)) {
      return file.open(wanted, batchSize, stored);
    }
    int[] parts = recipe.columns();
    return map(
        file.open(withParts(wanted), batchSize, stored),
        piece -> {
          TimeAssembler assembler = new TimeAssembler(recipe, stamp().path());
          return batch -> {
            Vector times =
                assembler.assemble(
                    IntStream.range(0, parts.length).mapToObj(batch::column).toArray(Vector[]::new),
                    batch.size());
            return new Batch(
                batch.size(),
                IntStream.range(0, wanted.length)
                    .mapToObj(i -> wanted[i] == time ? times : batch.column(parts.length + i))
                    .toArray(Vector[]::new));
          };
        });
  }

  /** The parts come first, and the time's own place is held by one of them. */
  private int[] withParts(int[] wanted) {
    int[] parts = recipe.columns();
    return Ints.concat(
        parts, Arrays.stream(wanted).map(column -> column == time ? parts[0] : column).toArray());
  }
}
