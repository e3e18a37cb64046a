/** Numbers distinct keys densely, so that operators can keep their state per key in arrays. */
@NullMarked
package dev.lockstep.engine.internal.key;

import org.jspecify.annotations.NullMarked;
