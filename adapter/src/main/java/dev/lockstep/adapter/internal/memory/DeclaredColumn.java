package dev.lockstep.adapter.internal.memory;

import dev.lockstep.dialect.internal.statement.ColumnRules;
import dev.lockstep.engine.Type;

/** A declared column of a table in memory. */
public record DeclaredColumn(String name, Type type, ColumnRules rules) {
  public boolean is(ColumnRules.Role role) {
    return rules.role() == role;
  }
}
