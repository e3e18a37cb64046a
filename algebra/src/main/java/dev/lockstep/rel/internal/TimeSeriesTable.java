package dev.lockstep.rel.internal;

import dev.lockstep.rel.internal.table.TimeKind;
import org.apache.calcite.schema.Table;

/** What a table can tell the front end beyond its row type. Columns are counted from 0. */
public interface TimeSeriesTable extends Table {
  /** Returns the declared time column, or -1 to take the first TIMESTAMP column. */
  int timeColumn();

  /** Returns whether {@code *} leaves a column out, as it does {@code tbname}. */
  default boolean isHidden(int column) {
    return false;
  }

  /** Returns whether a column describes a series rather than a row: a tag, or {@code tbname}. */
  default boolean isTag(int column) {
    return false;
  }

  /** Returns what the values of a TIMESTAMP column were declared to be. */
  default TimeKind timeKind(int column) {
    return TimeKind.UNKNOWN;
  }

  /** Returns whether all rows belong to one series, so that each tag has a single value. */
  default boolean isSingleSeries() {
    return true;
  }

  /** Returns the table without a hidden time that is made from its columns, as a host shows it. */
  default TimeSeriesTable withoutMadeTime() {
    return this;
  }
}
