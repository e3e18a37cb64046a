/**
 * Functions with OVER. Calcite's validator and converter treat such a call apart from all others,
 * and there lose frames, subqueries, GROUPING and IGNORE NULLS, so they are shown none.
 *
 * <p>{@link dev.lockstep.dialect.internal.over.NamedWindows} writes each window out in full, and
 * makes the call one of an {@link dev.lockstep.dialect.internal.over.OverMarker}, whose arguments,
 * keys and offsets are plain operands. That operator types and converts itself.
 */
package dev.lockstep.dialect.internal.over;
