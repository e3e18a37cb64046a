/** The time-series functions: aggregates, selections and those that run from row to row. */
@NullMarked
package dev.lockstep.engine.internal.function;

import org.jspecify.annotations.NullMarked;
