/**
 * Functions with OVER. {@code OverOperator} reads sorted rows into an {@code OverBlock}, has each
 * {@code OverFunction} compute it, outputs the rows whose values can no longer change, and keeps
 * those that later frames need. What remains of the dropped ones is a {@code PartitionHistory}.
 * {@code FrameAggregate} runs any aggregate over the rows that a {@code Frame} finds.
 */
@NullMarked
package dev.lockstep.engine.internal.over;

import org.jspecify.annotations.NullMarked;
