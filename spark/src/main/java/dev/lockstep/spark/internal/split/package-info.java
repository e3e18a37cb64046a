/**
 * Decides which partition gets which rows.
 *
 * <p>A {@link RowSplit} gives each row a position, and cuts between positions give each partition
 * its own rows. A task also gets its neighbours' rows within a {@link TimeReach}, and the {@link
 * CarriedRows} beyond it; {@link OwnedRows} then drops the output that belongs to a neighbour.
 */
@NullMarked
package dev.lockstep.spark.internal.split;

import org.jspecify.annotations.NullMarked;
