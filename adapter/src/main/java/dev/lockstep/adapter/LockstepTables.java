package dev.lockstep.adapter;

import dev.lockstep.adapter.internal.catalog.SourceTable;
import java.time.ZoneOffset;
import org.apache.calcite.schema.Table;

/** Makes Calcite tables of storage that is written against Lockstep's SPI. */
public final class LockstepTables {
  private LockstepTables() {}

  /**
   * Returns a source as a table for any Calcite schema. A host's planner sees its row count and
   * collation, and with Lockstep's rules on the class path passes it columns, keys and a time
   * range. Calcite's own nodes get its times in milliseconds, on the clock of UTC.
   *
   * @throws dev.lockstep.engine.LockstepException if its time column is no TIMESTAMP
   */
  public static Table of(Source source) {
    return new SourceTable(source.getClass().getSimpleName(), source, null, ZoneOffset.UTC);
  }
}
