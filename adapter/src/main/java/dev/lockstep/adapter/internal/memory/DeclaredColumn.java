package dev.lockstep.adapter.internal.memory;

import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.table.ColumnRules;

/** A declared column of a table in memory. */
public record DeclaredColumn(String name, Type type, ColumnRules rules) {
  public boolean is(ColumnRules.Role role) {
    return rules.role() == role;
  }
}
