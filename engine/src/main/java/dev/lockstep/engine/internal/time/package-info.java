/** Reads, prints, converts and buckets times, and casts and compares single values. */
@NullMarked
package dev.lockstep.engine.internal.time;

import org.jspecify.annotations.NullMarked;
