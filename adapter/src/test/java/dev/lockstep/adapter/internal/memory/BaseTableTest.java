package dev.lockstep.adapter.internal.memory;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.equalTo;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.sameInstance;

import dev.lockstep.adapter.Source;
import dev.lockstep.adapter.SourceContract;
import dev.lockstep.adapter.internal.scan.Restriction;
import dev.lockstep.adapter.internal.scan.ScanOperator;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.TimeRange;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Cancellation;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.engine.internal.MemoryBudget;
import dev.lockstep.engine.internal.Resources;
import dev.lockstep.rel.internal.table.ColumnRules;
import dev.lockstep.rel.internal.table.ColumnRules.Role;
import dev.lockstep.rel.internal.table.TableRules;
import dev.lockstep.rel.internal.table.TableRules.Duplicates;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests a table in memory as a source, and its handling of late and repeated rows. */
class BaseTableTest extends SourceContract {
  private static final int ATTRIBUTE = 4;

  @Override
  protected int size() {
    return 2 * TableChunks.MIN_PART_SIZE + 5;
  }

  @Override
  protected Source sourceOf(Batch rows) {
    List<DeclaredColumn> fields =
        COLUMNS.stream()
            .map(c -> new DeclaredColumn(c.name(), c.type(), ColumnRules.PLAIN))
            .toList();
    BaseTable table = new BaseTable("t", new TableLayout(fields, TableRules.PLAIN));
    insert(table, rows, Set.of());
    return table.source();
  }

  static void insert(BaseTable table, Batch rows, Set<Integer> omitted) {
    try (TableChange change = new TableChange(MemoryBudget.process(), () -> {})) {
      change.into(table, omitted).add(change.encoder(table).apply(rows));
      change.prepare();
      change.store();
    }
  }

  @Test
  void aScanHandsOutTheTablesOwnChunks() {
    BaseTable table = deviceTable(Duplicates.KEEP);
    BatchBuilder rows = new BatchBuilder(table.layout().storedTypes(), 1);
    for (long time = 0; time < 3 * TableChunks.SIZE; time++) {
      rows.addRow(time, "a", time, time, null);
    }
    insert(table, rows.build(), Set.of());
    Execution execution =
        new Execution(
            Resources.defaults(), List.of(), Instant.EPOCH, new Cancellation(Duration.ZERO));
    Batch first =
        new ScanOperator("t", table.source(), List.of(2), Restriction.NONE, TimeRange.ALL)
            .open(execution, new TimeRange(TableChunks.SIZE, Long.MAX_VALUE))
            .next();
    assertThat(first.column(0), sameInstance(table.chunks().batches().get(1).column(2)));
  }

  @Test
  void aRepeatedStringIsCountedOnce() {
    BaseTable table = deviceTable(Duplicates.KEEP);
    String device = "x".repeat(100_000);
    for (long time = 0; time < 100; time++) {
      BatchBuilder rows = new BatchBuilder(table.layout().storedTypes(), 1);
      rows.addRow(time, device, time, time, null);
      insert(table, rows.build(), Set.of());
    }
    assertThat((double) table.bytes(), closeTo(110_000, 10_000));
  }

  /** Mixes small and large, early and late inserts with reads, beside a list of plain rows. */
  @ParameterizedTest
  @EnumSource
  void agreesWithAListOfRows(Duplicates duplicates) {
    Random random = new Random(duplicates.name().hashCode());
    BaseTable table = deviceTable(duplicates);
    Model model = new Model(duplicates);
    long now = 0;
    for (int step = 0; step < 40; step++) {
      Source before = table.source();
      List<List<@Nullable Object>> rowsBefore = step % 13 == 0 ? readAll(before) : null;
      for (int inserts = 1 + random.nextInt(3); inserts > 0; inserts--) {
        Set<Integer> omitted = random.nextBoolean() ? Set.of() : Set.of(2 + random.nextInt(2));
        int lateness = List.of(1, 1, 5, 10_000).get(random.nextInt(4));
        BatchBuilder rows = new BatchBuilder(table.layout().storedTypes(), 1);
        for (int count = random.nextInt(12) == 0 ? 5_000 : 1 + random.nextInt(5);
            count > 0;
            count--) {
          now += random.nextInt(2);
          @Nullable Object[] row = randomRow(now - random.nextInt(lateness), omitted, random);
          rows.addRow(row);
          model.insert(Arrays.asList(row), omitted);
        }
        insert(table, rows.build(), omitted);
      }
      assertThat(before.isCurrent(), is(false));
      if (rowsBefore != null) {
        assertThat("a source never changes", readAll(before).equals(rowsBefore));
        assertThat(readAll(table.source()), equalTo(model.rows()));
      }
    }
  }

  private static @Nullable Object[] randomRow(long time, Set<Integer> omitted, Random random) {
    @Nullable Object[] row = {
      time,
      "k" + random.nextInt(3),
      1L * random.nextInt(),
      1L * random.nextInt(),
      "a" + random.nextInt(99)
    };
    for (int column = 1; column < row.length; column++) {
      if (omitted.contains(column) || random.nextInt(4) == 0) {
        row[column] = null;
      }
    }
    return row;
  }

  private static BaseTable deviceTable(Duplicates duplicates) {
    List<DeclaredColumn> fields =
        List.of(
            new DeclaredColumn("ts", Type.timestamp(3), ColumnRules.PLAIN.as(Role.TIME)),
            new DeclaredColumn("k", Type.TEXT, ColumnRules.PLAIN.as(Role.KEY)),
            new DeclaredColumn("x", Type.BIGINT, ColumnRules.PLAIN),
            new DeclaredColumn("y", Type.BIGINT, ColumnRules.PLAIN),
            new DeclaredColumn("a", Type.TEXT, ColumnRules.PLAIN.as(Role.ATTRIBUTE)));
    return new BaseTable(
        "t", new TableLayout(fields, new TableRules(duplicates, List.of(), false)));
  }

  private static List<List<@Nullable Object>> readAll(Source source) {
    return toRows(source.read(new Request(List.of(0, 1, 2, 3, 4), TimeRange.ALL, Map.of())));
  }

  /** The rules for duplicates and attributes, applied to one row at a time. */
  private static final class Model {
    private final Duplicates duplicates;
    private final List<List<@Nullable Object>> rows = new ArrayList<>();
    private final Map<List<@Nullable Object>, List<@Nullable Object>> byKey = new HashMap<>();
    private final Map<@Nullable Object, Object> attributes = new HashMap<>();

    Model(Duplicates duplicates) {
      this.duplicates = duplicates;
    }

    void insert(List<@Nullable Object> row, Set<Integer> omitted) {
      if (row.get(ATTRIBUTE) != null) {
        attributes.put(row.get(1), row.get(ATTRIBUTE));
      }
      List<@Nullable Object> old = byKey.putIfAbsent(new ArrayList<>(row.subList(0, 2)), row);
      if (old == null || duplicates == Duplicates.KEEP) {
        rows.add(row);
        return;
      }
      for (int column = 2; column < ATTRIBUTE; column++) {
        if (duplicates == Duplicates.REPLACE
            || (duplicates == Duplicates.SET_NAMED
                ? !omitted.contains(column)
                : row.get(column) != null)) {
          old.set(column, row.get(column));
        }
      }
    }

    List<List<@Nullable Object>> rows() {
      rows.forEach(row -> row.set(ATTRIBUTE, attributes.get(row.get(1))));
      return rows.stream().sorted(Comparator.comparing(row -> (Long) row.get(0))).toList();
    }
  }
}
