/**
 * Moves batches between tasks as blocks of bytes, under keys that keep the order of the input.
 * {@link ShuffleBlockWriter} makes the blocks, and {@link BlockAddresses} explains the keys.
 */
@NullMarked
package dev.lockstep.spark.internal.shuffle;

import org.jspecify.annotations.NullMarked;
