/**
 * What every operator shares: the contracts {@link dev.lockstep.engine.internal.Operator} and
 * {@link dev.lockstep.engine.internal.Expression}, and a run's threads, memory and cancellation.
 */
@NullMarked
package dev.lockstep.engine.internal;

import org.jspecify.annotations.NullMarked;
