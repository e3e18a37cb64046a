/**
 * Lockstep's logical nodes, with their operators and metadata. Each node has a {@code create}
 * method, and a constructor for Calcite's {@code RelJsonReader}. Start at {@link
 * dev.lockstep.rel.LogicalTimeJoin}. Columns are counted from 0.
 */
@NullMarked
package dev.lockstep.rel;

import org.jspecify.annotations.NullMarked;
