/** Column batches: the form in which sources supply rows and queries return them. */
@NullMarked
package dev.lockstep.engine;

import org.jspecify.annotations.NullMarked;
