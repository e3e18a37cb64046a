/**
 * Draws whole queries and compares Lockstep's answers with DuckDB's. Start at {@code
 * DuckDbDifferentialTest}; {@code RandomSelects} draws a query, with the help of the other {@code
 * Random} classes.
 *
 * <p>Every query has one right answer. Doubles are multiples of a power of two, so that sums do not
 * depend on their order; a value that does is rounded before anything compares it; and whatever
 * counts rows, such as LIMIT or a ROWS frame, gets an order without ties.
 */
package dev.lockstep.testing.differential;
