/**
 * The nodes and rules for correlation and recursion. A correlated subquery is not rewritten as a
 * join, where NULLs, counts and limits are easily got wrong: it runs for each distinct outer value,
 * and finds its rows through an index.
 */
@NullMarked
package dev.lockstep.rules.internal.subquery;

import org.jspecify.annotations.NullMarked;
