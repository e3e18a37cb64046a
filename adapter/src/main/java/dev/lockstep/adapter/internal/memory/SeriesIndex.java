package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.LongVector;
import dev.lockstep.engine.Vector;
import dev.lockstep.engine.VectorBuilder;
import dev.lockstep.engine.internal.key.KeyTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a table's combinations of keys, and keeps the latest attributes of each. A change numbers
 * its series at once; if it is abandoned the numbers all go, and are found again in the rows.
 */
final class SeriesIndex {
  private static final int BYTES_PER_ATTRIBUTE = 32;

  private final TableLayout layout;
  private KeyTable series;
  private int storedSeries;
  private boolean isChanging;

  /** For each attribute column, the value of each series. It is replaced rather than grown. */
  private @Nullable Object[][] attributes;

  /** The same with room for the series of the change in hand, whose values wait in the updates. */
  private @Nullable Object[][] grown;

  private final List<Update> updates = new ArrayList<>();

  private record Update(Batch attributes, long[] series) {}

  SeriesIndex(TableLayout layout) {
    this.layout = layout;
    this.series = new KeyTable(layout.types(layout.keys()));
    this.attributes = new Object[layout.attributes().size()][0];
    this.grown = attributes;
  }

  static boolean isNeededBy(TableLayout layout) {
    return !layout.keys().isEmpty() || !layout.attributes().isEmpty();
  }

  /** Begins a change, and makes sure that the stored rows' series have their numbers. */
  void restore(TableChunks rows, ChangeMemory memory) {
    isChanging = true;
    if (series.size() == storedSeries) {
      return;
    }
    memory.reserve((long) Long.BYTES * storedSeries);
    int[] chunkOf = new int[storedSeries];
    int[] rowOf = new int[storedSeries];
    List<Batch> keys = new ArrayList<>();
    for (Batch chunk : rows.batches()) {
      long[] numbers = ((LongVector) chunk.column(layout.storedWidth())).values();
      for (int row = 0; row < chunk.size(); row++) {
        chunkOf[(int) numbers[row]] = keys.size();
        rowOf[(int) numbers[row]] = row;
      }
      keys.add(chunk.select(layout.keys()));
    }
    BatchBuilder some = new BatchBuilder(layout.types(layout.keys()), 1);
    for (int number = 0; number < storedSeries; number++) {
      some.addFrom(keys.get(chunkOf[number]), rowOf[number]);
      if (some.size() == TableChunks.SIZE || number == storedSeries - 1) {
        memory.addKeys(series, some.build());
      }
    }
  }

  /** Takes note of new rows, and returns them with the number of their series as a last column. */
  Batch add(Batch rows, ChangeMemory memory) {
    int[] ids = memory.addKeys(series, rows.select(layout.keys()));
    memory.reserve((long) Long.BYTES * ids.length);
    long[] numbers = new long[ids.length];
    Arrays.setAll(numbers, row -> ids[row]);
    if (grown.length > 0) {
      makeRoomForAttributes(memory);
      updates.add(new Update(rows.select(layout.attributes()), numbers));
    }
    Vector[] vectors = new Vector[rows.width() + 1];
    for (int column = 0; column < rows.width(); column++) {
      vectors[column] = rows.column(column);
    }
    vectors[rows.width()] = new LongVector(numbers, null, numbers.length);
    return new Batch(rows.size(), vectors);
  }

  private void makeRoomForAttributes(ChangeMemory memory) {
    int length = grown[0].length;
    if (length < series.size()) {
      int longer = Math.max(series.size(), 2 * length);
      memory.reserve((long) BYTES_PER_ATTRIBUTE * grown.length * (longer - length));
      @Nullable Object[][] columns = new Object[grown.length][];
      for (int i = 0; i < columns.length; i++) {
        columns[i] = Arrays.copyOf(grown[i], longer);
      }
      grown = columns;
    }
  }

  void store() {
    for (Update update : updates) {
      for (int i = 0; i < grown.length; i++) {
        Vector values = update.attributes.column(i);
        for (int row = 0; row < values.size(); row++) {
          if (!values.isNull(row)) {
            grown[i][(int) update.series[row]] = values.get(row);
          }
        }
      }
    }
    updates.clear();
    attributes = grown;
    storedSeries = isChanging ? series.size() : storedSeries;
    isChanging = false;
  }

  void abandon() {
    updates.clear();
    grown = attributes;
    if (isChanging) {
      series = new KeyTable(layout.types(layout.keys()));
      isChanging = false;
    }
  }

  long bytes() {
    long values = attributes.length == 0 ? 0 : (long) attributes.length * attributes[0].length;
    return series.bytesBesideStrings() + BYTES_PER_ATTRIBUTE * values;
  }

  /** Returns each attribute column's values, with a row for each series. */
  Map<Integer, Vector> attributes() {
    Map<Integer, Vector> vectors = new HashMap<>();
    for (int i = 0; i < attributes.length; i++) {
      int column = layout.attributes().get(i);
      VectorBuilder builder = new VectorBuilder(layout.columns().get(column).type(), storedSeries);
      for (int number = 0; number < storedSeries; number++) {
        builder.add(attributes[i][number]);
      }
      vectors.put(column, builder.build());
    }
    return vectors;
  }
}
