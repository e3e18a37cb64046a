package dev.lockstep.adapter.internal.catalog;

import dev.lockstep.rel.internal.TimeSeriesTable;
import java.util.Set;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Where a {@link LockstepSchema} finds the tables that it shows to a Calcite host. */
public interface TableFinder {
  /** A table as it was at one moment, and a test of whether it still is so. */
  record Opened(TimeSeriesTable table, BooleanSupplier isCurrent) {}

  /** Returns the names of the tables, without opening any. */
  Set<String> names();

  boolean isView(String name);

  /** Opens the table with a name, in any case, or returns null if there is none. */
  @Nullable Opened open(String name);
}
