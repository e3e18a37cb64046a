package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The rows that one statement adds to any number of tables, held back until it has them all. */
public final class NewRows {
  private final Map<BaseTable, List<Part>> parts = new LinkedHashMap<>();

  /** Takes the {@linkplain Encoder encoded} rows of one list of columns for one table. */
  public static final class Part {
    private final ChunkPacker chunker;
    private final Set<Integer> omitted;

    private Part(TableLayout layout, Set<Integer> omitted) {
      this.chunker = new ChunkPacker(layout.storedTypes());
      this.omitted = omitted;
    }

    public void add(Batch rows) {
      chunker.add(rows);
    }

    public void add(Batch rows, int row) {
      chunker.add(rows, row);
    }
  }

  /** Starts the rows that an INSERT without the omitted columns has for a table. */
  public Part into(BaseTable table, Set<Integer> omitted) {
    Part part = new Part(table.layout(), omitted);
    parts.computeIfAbsent(table, key -> new ArrayList<>()).add(part);
    return part;
  }

  /** Throws if a table would refuse its rows. */
  public void check() {
    parts.forEach(
        (table, list) ->
            table.check(list.stream().flatMap(part -> part.chunker.finish().stream()).toList()));
  }

  /** Adds the rows, once checked, to their tables. */
  public void store() {
    parts.forEach(
        (table, list) -> {
          for (Part part : list) {
            part.chunker.finish().forEach(rows -> table.append(rows, part.omitted));
          }
        });
  }
}
