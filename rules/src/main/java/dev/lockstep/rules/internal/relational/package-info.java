/** The nodes and rules for filters, projections, aggregates, limits and set operations. */
@NullMarked
package dev.lockstep.rules.internal.relational;

import org.jspecify.annotations.NullMarked;
