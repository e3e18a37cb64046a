package dev.lockstep.testing.differential;

/** A column's name, or an expression. */
record TypedSql(String sql, ValueType type) {}
