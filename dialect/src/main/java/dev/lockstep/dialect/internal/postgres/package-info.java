/**
 * Lowers the forms of PostgreSQL's that the grammar reads but Calcite gives no meaning, or another:
 * arrays as text, casts to the names of catalog objects, and functions that return sets. Its
 * spellings of single tokens are in {@code parser}, and what depends on types is in {@code
 * function}.
 */
package dev.lockstep.dialect.internal.postgres;
