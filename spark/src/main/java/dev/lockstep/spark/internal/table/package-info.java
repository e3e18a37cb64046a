/**
 * Shows a Spark session's tables to the planner, has Spark scan them, and converts between Spark's
 * rows and the engine's batches.
 */
@NullMarked
package dev.lockstep.spark.internal.table;

import org.jspecify.annotations.NullMarked;
