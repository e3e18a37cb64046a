/**
 * Subqueries in expressions, and LATERAL. Calcite's converter loses track of which row a
 * correlation variable stands for, so it is shown none: {@link
 * dev.lockstep.dialect.internal.subquery.OuterValues} gives a subquery placeholders, and keeps the
 * outer values beside it as plain operands, which every rewrite renumbers like any other. Last of
 * all, {@link dev.lockstep.dialect.internal.subquery.SubqueryLowering} makes stock joins and
 * correlates of them, so a finished plan has no subquery in any expression.
 */
package dev.lockstep.dialect.internal.subquery;
