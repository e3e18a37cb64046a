/** Functions with OVER: frames, ranks and shifts over the sorted rows of each partition. */
@NullMarked
package dev.lockstep.engine.internal.over;

import org.jspecify.annotations.NullMarked;
