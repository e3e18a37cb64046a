/** Scalar expressions, and the kernels that compute them a batch at a time. */
@NullMarked
package dev.lockstep.engine.internal.expression;

import org.jspecify.annotations.NullMarked;
