package dev.lockstep.adapter.internal.file;

import com.google.common.collect.Lists;
import dev.lockstep.adapter.internal.file.PieceScan.Place;
import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchBuilder;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Summary;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers counts, minimums and maximums from what files say of their pieces. */
final class PieceSummaries {
  private PieceSummaries() {}

  static boolean areStated(List<Summary> summaries, Place place) {
    DataFile file = place.file();
    return !summaries.isEmpty()
        && place.inRange()
        && summaries.stream()
            .allMatch(
                summary ->
                    switch (summary.kind()) {
                      case ROWS -> true;
                      case VALUES -> file.values(place.piece(), summary.column()) >= 0;
                      case LEAST, GREATEST ->
                          file.values(place.piece(), summary.column()) == 0
                              || file.hasExactBounds(place.piece(), summary.column());
                    });
  }

  /** Returns a row for each of some pieces that state all the summaries. */
  static List<Batch> of(
      List<Summary> summaries, List<Place> places, List<Column> columns, int batchSize) {
    List<Type> types = columns.stream().map(Column::type).toList();
    BatchBuilder rows =
        new BatchBuilder(
            summaries.stream().map(each -> each.type(types)).toList(),
            Math.min(places.size(), batchSize));
    List<Batch> batches = new ArrayList<>();
    for (List<Place> some : Lists.partition(places, batchSize)) {
      some.forEach(
          place -> rows.addRow(summaries.stream().map(each -> value(each, place)).toArray()));
      batches.add(rows.build());
    }
    return batches;
  }

  private static @Nullable Object value(Summary summary, Place place) {
    if (summary.kind() == Summary.Kind.ROWS) {
      return place.rows();
    }
    long values = place.file().values(place.piece(), summary.column());
    if (summary.kind() == Summary.Kind.VALUES) {
      return values;
    }
    DataFile.Bounds bounds =
        values == 0 ? null : place.file().bounds(place.piece(), summary.column());
    return bounds == null
        ? null
        : summary.kind() == Summary.Kind.LEAST ? bounds.least() : bounds.greatest();
  }
}
