/** Stable sorting and merging, and the temporary files through which every operator spills. */
@NullMarked
package dev.lockstep.engine.internal.sort;

import org.jspecify.annotations.NullMarked;
