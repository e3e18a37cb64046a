/** Filters, projections, limits, unions, correlated subqueries and recursion. */
@NullMarked
package dev.lockstep.engine.internal.relational;

import org.jspecify.annotations.NullMarked;
