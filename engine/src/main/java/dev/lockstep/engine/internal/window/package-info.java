/** Operators that cut time series into windows, fill their gaps and limit their partitions. */
@NullMarked
package dev.lockstep.engine.internal.window;

import org.jspecify.annotations.NullMarked;
