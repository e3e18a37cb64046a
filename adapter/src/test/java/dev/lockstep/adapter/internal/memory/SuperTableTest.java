package dev.lockstep.adapter.internal.memory;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.is;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.adapter.internal.scan.PartitionedSource;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Tests a supertable as a source, with enough rows for several slices. */
class SuperTableTest extends SourceContract {
  private static final int CHILDREN = 7;

  @Override
  protected int size() {
    return 33 * TableChunks.SIZE;
  }

  @Override
  protected Source sourceOf(Batch rows) {
    SuperTable parent = superTable();
    for (int number = 0; number < CHILDREN; number++) {
      int own = number;
      int[] chosen = IntStream.range(0, rows.size()).filter(row -> row % CHILDREN == own).toArray();
      addChild(parent, number, rows.gather(chosen, chosen.length));
    }
    assertThat(parent.source().cuts(2).length, is(1));
    return parent.source();
  }

  @Test
  void mergesVeryManyChildrenAndAnyOfThem() {
    int count = 100_000;
    SuperTable parent = superTable();
    for (long number = 0; number < count; number++) {
      BatchBuilder rows = new BatchBuilder(parent.layout().storedTypes(), 1);
      rows.addRow((count - number) / 2, "a", number, 0.0);
      addChild(parent, number, rows.build());
    }
    PartitionedSource source = (PartitionedSource) parent.source();
    BitSet chosen = new BitSet();
    chosen.set(1, 4);
    Request request = new Request(List.of(2, 4, 5), TimeRange.ALL, Map.of());

    assertThat(toRows(source.read(request)).size(), is(count));
    assertThat(source.partitions().column(1).get(3), is("c3"));
    assertThat(
        "equal times come in the order of the children",
        toRows(source.select(chosen).read(request)),
        equalTo(List.of(List.of(3L, 3L, "c3"), List.of(1L, 1L, "c1"), List.of(2L, 2L, "c2"))));
  }

  private static SuperTable superTable() {
    List<DeclaredColumn> fields = new ArrayList<>();
    COLUMNS.forEach(
        column ->
            fields.add(
                new DeclaredColumn(
                    column.name(),
                    column.type(),
                    ColumnRules.PLAIN.as(fields.isEmpty() ? Role.TIME : Role.FIELD))));
    fields.add(new DeclaredColumn("number", Type.BIGINT, ColumnRules.PLAIN.as(Role.TAG)));
    return new SuperTable(
        "s", new TableLayout(fields, new TableRules(Duplicates.KEEP, List.of(), true)));
  }

  private static void addChild(SuperTable parent, long number, Batch rows) {
    BaseTable child = new BaseTable("c" + number, parent, List.of(number));
    BaseTableTest.insert(child, rows, Set.of());
    parent.attach(child);
  }
}
