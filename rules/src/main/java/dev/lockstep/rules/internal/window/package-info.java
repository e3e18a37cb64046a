/** Turns the logical nodes for windows, FILL and time-series functions into engine operators. */
@NullMarked
package dev.lockstep.rules.internal.window;

import org.jspecify.annotations.NullMarked;
