/**
 * Partitions, time windows, FILL and the time-series functions, from syntax to logical nodes.
 *
 * <p>To Calcite, a query with any of them is an ordinary grouped query. {@link
 * dev.lockstep.dialect.internal.window.SeriesStep} makes it one, with the time column as an
 * explicit argument and a {@link dev.lockstep.dialect.internal.window.GroupingMarker} among the
 * keys, and {@link dev.lockstep.dialect.internal.window.SeriesLowering} replaces the resulting
 * aggregate.
 */
@NullMarked
package dev.lockstep.dialect.internal.window;

import org.jspecify.annotations.NullMarked;
