/**
 * Functions with OVER.
 *
 * <p><b>Blocks.</b> Each {@code OverFunction} computes an {@code OverBlock}: some rows, grouped by
 * partition. Partitions may go on in a later block, so the functions also say which values can no
 * longer change, and which rows later ones need. Those rows are carried into the next block; what
 * remains of the others is a {@code PartitionHistory}. {@code OverWindow} does this for all the
 * functions of a window. {@code FrameAggregate} runs any aggregate over the rows that a {@code
 * Frame} finds, through {@code SlidingFrames} or {@code FrameTree} where partial results merge.
 *
 * <p><b>Making blocks.</b> {@code StreamingOverOperator} takes rows in the order of time, a stretch
 * at a time, and {@code PartitionRounds} groups each stretch by key, for threads to share. {@code
 * OverOperator} takes rows that are sorted by partition, which is also what the former falls back
 * on if its state does not fit in memory.
 *
 * <p>{@code LatestRowsOperator} goes before either where only each key's leading rows are wanted.
 */
@NullMarked
package dev.lockstep.engine.internal.over;

import org.jspecify.annotations.NullMarked;
