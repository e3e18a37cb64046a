/** Translates aggregate calls for the engine. */
@NullMarked
package dev.lockstep.rules.internal.aggregate;

import org.jspecify.annotations.NullMarked;
