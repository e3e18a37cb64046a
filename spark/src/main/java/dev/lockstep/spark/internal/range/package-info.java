/**
 * Saves a shuffle where Parquet files are roughly in order of time: each task reads the pages that
 * hold its own range of times.
 *
 * <p>{@link ParquetTimeSurvey} reads the files' statistics, {@link TimeRangeSharing} decides
 * whether that pays and where to cut, and {@link RangedScan} reads.
 */
@NullMarked
package dev.lockstep.spark.internal.range;

import org.jspecify.annotations.NullMarked;
